#!/usr/bin/python3
"""Writes the sample captures. They are made up from the manuals; no display was recorded."""

import argparse
import ipaddress
import random
import struct
from dataclasses import dataclass, field
from pathlib import Path

START_US = 1_710_147_600_000_000  # 2024-03-11 09:00:00 UTC
CONTROLLER = "192.0.2.1"
FIN, SYN, RST, PSH, ACK = 0x01, 0x02, 0x04, 0x08, 0x10
FROM_CONTROLLER, FROM_DISPLAY = 0, 1

# Each exchange is a command and its reply, as code and data in hex. 'Quotes' hold text.
Exchange = tuple[str, str]
DONE = "00 00"

HEALTHY: dict[str, list[Exchange]] = {
    "iiyama": [
        ("A1 00", "A1 'LH5554UHS-B1AG'"),
        ("A1 01", "A1 'V1.04'"),
        ("19", "19 01"),
        ("18 02", DONE),
        ("19", "19 02"),
        ("AD", "AD 0D 00 01 00"),
        ("AC 06 00 00 00", DONE),
        ("AD", "AD 06 00 01 00"),
        ("44 28 28", DONE),
        ("45", "45 28 28"),
        ("33", "33 37 37 37 37 37 37 03"),
        ("0F 02", "0F 11 D7"),
    ],
    "qx": [
        ("A2 01", "A2 'QX-55'"),
        ("19", "19 02"),
        ("AD", "AD FD 20"),
        ("AC 22 00 00 00", DONE),
        ("AD", "AD FD 22"),
        ("C0 46", DONE),
        ("C1", "C1 46"),
        ("44 14", DONE),
        ("45", "45 14"),
        ("0F 01", "0F 00 02"),
        ("2F", "2F 23 24 23"),
    ],
    "ifp": [
        ("A2 00", "A2 '201911152025'"),
        ("19", "19 02"),
        ("AD", "AD 14 00 00 00"),
        ("AC 0D 00 00 00", "AC 00"),
        ("AD", "AD 0D 00 00 00"),
        ("44 32", "44 00"),
        ("45", "45 32"),
        ("E0 01", "E0 00"),
        ("E1", "E1 01"),
        ("7B", "7B 08"),
    ],
    "pd": [
        ("A1 00", "A1 'PD-65Q'"),
        ("19", "19 02"),
        ("22 01 01 02 11", DONE),
        ("23", "23 01 01 02 11"),
        ("AC 0A 00 00 00", DONE),
        ("AD", "AD 0A 00 01 00"),
        ("45", "45 4D 14"),
        ("2F", "2F 27 00"),
    ],
}

# An iiyama driver on a QX-55: power works, so the wiring looks fine, but no input is ever chosen.
MISMATCH: list[Exchange] = [
    ("19", "19 01"),
    ("18 02", DONE),
    ("19", "19 02"),
    ("A2 01", "A2 'QX-55'"),
    ("AD", "AD FD 20"),
    ("AC 0D 00 00 00", "00 04"),
    ("AD", "AD FD 20"),
    ("AC 0D 00 00 00", "00 04"),
    ("AD", "AD FD 20"),
]


def frame(side: int, content: str, monitor: int = 1) -> bytes:
    numbers, _, text = content.partition("'")
    body = bytes.fromhex(numbers) + text.rstrip("'").encode()
    head = [0xA6, monitor, 0, 0, 0] if side == FROM_CONTROLLER else [0x21, monitor, 0, 0]
    unsealed = bytes([*head, len(body) + 2, 1]) + body
    checksum = 0
    for byte in unsealed:
        checksum ^= byte
    return unsealed + bytes([checksum])


@dataclass
class Timeline:
    """Packets with their times in microseconds. Waits vary a little, the same in every run."""

    now: int = START_US
    packets: list[tuple[int, bytes]] = field(default_factory=list)
    chance: random.Random = field(default_factory=lambda: random.Random(5000))

    def wait(self, milliseconds: float) -> None:
        self.now += round(milliseconds * (800 + 400 * self.chance.random()))

    def add(self, packet: bytes) -> None:
        self.packets.append((self.now, packet))


def internet_checksum(data: bytes) -> bytes:
    total = int.from_bytes(data + bytes(len(data) % 2), "big") % 0xFFFF
    return ((0xFFFF - total) % 0xFFFF).to_bytes(2, "big")


class TcpConnection:
    def __init__(self, timeline: Timeline, display: str, port: int = 49200) -> None:
        self.timeline = timeline
        self.hosts = [ipaddress.ip_address(host).packed for host in (CONTROLLER, display)]
        self.ports = [port, 5000]
        self.sent = [port * 1000, 77000]

    def send(self, side: int, flags: int, payload: bytes = b"") -> None:
        peer = 1 - side
        acknowledged = self.sent[peer] if flags & ACK else 0
        ports = struct.pack(">HH", self.ports[side], self.ports[peer])
        tcp = ports + struct.pack(">IIBBH", self.sent[side], acknowledged, 5 << 4, flags, 29200)
        hosts = self.hosts[side] + self.hosts[peer]
        pseudo = hosts + struct.pack(">HH", 6, 20 + len(payload))
        tcp += internet_checksum(pseudo + tcp + payload) + bytes(2) + payload
        ip = struct.pack(">HHIBB", 0x4500, 20 + len(tcp), 0x4000, 64, 6)
        ip += internet_checksum(ip + hosts) + hosts
        ethernet = b"\2\0" + self.hosts[peer] + b"\2\0" + self.hosts[side] + b"\x08\0"
        self.timeline.add(ethernet + ip + tcp)
        self.sent[side] += len(payload) + (flags & (SYN | FIN) > 0)
        self.timeline.wait(0.3)

    def shake_hands(self, first: int, second: int) -> None:
        self.send(FROM_CONTROLLER, first)
        self.send(FROM_DISPLAY, second)
        self.send(FROM_CONTROLLER, ACK)

    def converse(self, exchanges: list[Exchange]) -> None:
        self.shake_hands(SYN, SYN | ACK)
        for command, reply in exchanges:
            self.timeline.wait(400)
            self.send(FROM_CONTROLLER, PSH | ACK, frame(FROM_CONTROLLER, command))
            self.timeline.wait(60 if reply == DONE else 25)
            self.send(FROM_DISPLAY, PSH | ACK, frame(FROM_DISPLAY, reply))
        self.shake_hands(FIN | ACK, FIN | ACK)


def pcap_file(timeline: Timeline) -> bytes:
    header = struct.pack("<IHH8xII", 0xA1B2C3D4, 2, 4, 65535, 1)
    return header + b"".join(
        struct.pack("<4I", *divmod(time, 10**6), len(packet), len(packet)) + packet
        for time, packet in timeline.packets
    )


def conversation(exchanges: list[Exchange]) -> bytes:
    timeline = Timeline()
    TcpConnection(timeline, "192.0.2.7").converse(exchanges)
    return pcap_file(timeline)


def standby() -> bytes:
    """The display shuts its network port when it is switched off, so it cannot be switched on."""
    timeline = Timeline()
    evening = [*HEALTHY["iiyama"][:2], ("19", "19 02"), ("18 01", DONE)]
    TcpConnection(timeline, "192.0.2.7").converse(evening)
    for attempt in (1, 2):
        timeline.wait(5000)
        connection = TcpConnection(timeline, "192.0.2.7", 49200 + attempt)
        connection.send(FROM_CONTROLLER, SYN)
        connection.send(FROM_DISPLAY, RST | ACK)
    return pcap_file(timeline)


def padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def recorded_packet(side: int, data: bytes, line_error: bool) -> bytes:
    """As docs/recording.md has it: heard on two UARTs at 9600 baud."""
    ours = b"otsc\0" + struct.pack(">7BQQII", 1, line_error, side, 12, 1, 0, 0, 1, 0, 9600, 0)
    ours = padded(ours + b"/dev/ttyUSB0\0" * 2 + b"\0")
    return struct.pack(">HH", 12, len(ours)) + ours + struct.pack(">HHI4x", 35, 4, side) + data


def pcapng_file(timeline: Timeline) -> bytes:
    bodies = [(0x0A0D0D0A, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1))]
    bodies.append((1, struct.pack("<II", 252, 65535)))
    for time, packet in timeline.packets:
        sizes = struct.pack("<4x4I", *divmod(time, 2**32), len(packet), len(packet))
        bodies.append((6, sizes + padded(packet)))
    return b"".join(
        struct.pack(f"<II{len(body)}sI", kind, len(body) + 12, body, len(body) + 12)
        for kind, body in bodies
    )


def flipped(data: bytes, offset: int, bits: int) -> bytes:
    return data[:offset] + bytes([data[offset] ^ bits]) + data[offset + 1 :]


def noisy_serial() -> bytes:
    """Two displays on a daisy chain whose cable runs past a lift motor."""
    timeline = Timeline()

    def hear(side: int, data: bytes, after: float, line_error: bool = False) -> None:
        timeline.wait(after)
        timeline.add(recorded_packet(side, data, line_error))

    def exchange(command: str, reply: str, monitor: int, after: float = 300) -> None:
        hear(FROM_CONTROLLER, frame(FROM_CONTROLLER, command, monitor), after)
        hear(FROM_DISPLAY, frame(FROM_DISPLAY, reply, monitor), 40)

    for monitor in (1, 2):
        exchange("A1 00", "A1 'LH4354UHS-B1AG'", monitor)
        exchange("19", "19 02", monitor)
    hear(FROM_CONTROLLER, flipped(frame(FROM_CONTROLLER, "44 1E 1E"), 8, 0x08), 300)
    exchange("44 1E 1E", DONE, 1, after=800)
    exchange("45", "45 1E 1E", 1)
    hear(FROM_DISPLAY, bytes.fromhex("FF FE 00 FC F8"), 150, line_error=True)
    hear(FROM_CONTROLLER, frame(FROM_CONTROLLER, "AD", 2), 150)
    hear(FROM_DISPLAY, frame(FROM_DISPLAY, "AD 0D 00 01 00", 2)[:8], 40)
    exchange("AD", "AD 0D 00 01 00", 2, after=800)
    hear(FROM_CONTROLLER, frame(FROM_CONTROLLER, "45", 2), 300)
    exchange("45", "45 14 14", 2, after=800)
    exchange("19", "19 02", 1)
    return pcapng_file(timeline)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parent)
    folder = parser.parse_args().folder
    samples = {f"healthy-{name}.pcap": conversation(talk) for name, talk in HEALTHY.items()}
    samples["dialect-mismatch.pcap"] = conversation(MISMATCH)
    samples["standby.pcap"] = standby()
    samples["noisy-serial.pcapng"] = noisy_serial()
    for name, content in samples.items():
        (folder / name).write_bytes(content)


if __name__ == "__main__":
    main()
