"""Frames and captures built from their specifications, with none of otscope's code."""

import functools
import ipaddress
import operator
import struct

FIN, SYN, RST, PSH, ACK = 1, 2, 4, 8, 16
EPOCH = 1_700_000_000.0


def sealed(body):
    return bytes(body) + bytes([functools.reduce(operator.xor, body)])


def command(code, *data, monitor=1):
    return sealed([0xA6, monitor, 0, 0, 0, len(data) + 3, 1, code, *data])


def reply(code, *data, monitor=1):
    return sealed([0x21, monitor, 0, 0, len(data) + 3, 1, code, *data])


def step_bytes(side, text):
    """Hex, or a right frame in short: 'CODE: DATA', with 'MONITOR@' before it unless that is 1."""
    if ":" not in text:
        return bytes.fromhex(text)
    monitor, _, rest = text.rpartition("@")
    frame = command if side == ">" else reply
    return frame(*bytes.fromhex(rest.replace(":", " ")), monitor=int(monitor or 1))


def tcp_packet(source, destination, seq, ack, flags, payload=b""):
    """An Ethernet frame with IPv4 and TCP, padded as on the wire. An end is (address, port)."""
    tcp = struct.pack(
        ">HHIIBBHHH",
        source[1],
        destination[1],
        seq % 2**32,
        ack % 2**32,
        0x50,
        flags,
        65535,
        0,
        0,
    )
    ip = struct.pack(">BBHHHBBH", 0x45, 0, 40 + len(payload), 0, 0x4000, 64, 6, 0)
    ip += ipaddress.ip_address(source[0]).packed + ipaddress.ip_address(destination[0]).packed
    ethernet = bytes.fromhex("020000000002 020000000001 0800")
    return (ethernet + ip + tcp + payload).ljust(60, b"\0")


def exported(direction, data, *ends):
    """An exported PDU (link type 252), with a source and a destination if they are given."""
    tags = [(12, b"otsc"), (35, struct.pack(">I", direction))]
    for side, (host, port) in enumerate(ends):
        address = ipaddress.ip_address(host)
        tags += [({4: 20, 6: 22}[address.version] + side, address.packed)]
        tags += [(25 + side, struct.pack(">I", port))]
    heads = [struct.pack(">HH", tag, len(value)) + value for tag, value in [*tags, (0, b"")]]
    return b"".join(heads) + data


def pcap(packets, link_type=1):
    """A pcap file of (seconds, bytes) pairs."""
    parts = [struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 262144, link_type)]
    for time, data in packets:
        seconds, micros = divmod(round(time * 1e6), 1_000_000)
        parts.append(struct.pack("<IIII", seconds, micros, len(data), len(data)) + data)
    return b"".join(parts)


class Capture:
    """Packets on one clock, 20 ms apart."""

    def __init__(self):
        self.packets = []
        self.now = EPOCH
        self.next_port = 40001

    def add(self, packet, after=0.02):
        self.now += after
        self.packets.append((self.now, packet))

    def wait(self, seconds):
        self.now += seconds

    def connect(self, display="192.0.2.7", port=5000, handshake=True, seq=1000):
        self.next_port += 1
        ends = {">": ("192.0.2.1", self.next_port - 1), "<": (display, port)}
        return Connection(self, ends, handshake, seq)

    def save(self, path):
        path.write_bytes(pcap(self.packets))
        return path


class Connection:
    """One TCP connection. The side '>' is the controller and '<' the display."""

    def __init__(self, capture, ends, handshake, seq):
        self.capture, self.ends = capture, ends
        self.seq = {">": seq, "<": 5000}
        if handshake:
            self.send(">", flags=SYN, after=0.001)
            self.send("<", flags=SYN | ACK, after=0.001)
            self.send(">", flags=ACK, after=0.001)

    def segment(self, side, payload=b"", flags=PSH | ACK):
        """The side's next packet, which the caller may add late, twice or never."""
        other = "<" if side == ">" else ">"
        ack = self.seq[other] if flags & ACK else 0
        packet = tcp_packet(self.ends[side], self.ends[other], self.seq[side], ack, flags, payload)
        self.seq[side] += len(payload) + bool(flags & (SYN | FIN))
        return packet

    def send(self, side, payload=b"", flags=PSH | ACK, after=0.02):
        self.capture.add(self.segment(side, payload, flags), after)

    def play(self, steps):
        """Steps as in tests/cases: '> A6 01 ... | wait 1 | < 21 01 ... | > 2@18: 02'."""
        for step in steps.split("|"):
            word, rest = step.split(maxsplit=1)
            if word == "wait":
                self.capture.wait(float(rest))
            else:
                self.send(word, step_bytes(word, rest))
                self.send("<" if word == ">" else ">", flags=ACK, after=0)

    def close(self):
        self.send(">", flags=FIN | ACK, after=0.001)
        self.send("<", flags=FIN | ACK, after=0.001)
        self.send(">", flags=ACK, after=0.001)


def capture_of(tmp_path, *scripts):
    """Each script is a conversation with a display of its own."""
    made = Capture()
    for number, script in enumerate(scripts, 1):
        made.connect(f"198.51.100.{number}").play(script)
    return made.save(tmp_path / "talk.pcap")
