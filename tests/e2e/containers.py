"""pcapng blocks and packet headers, built from their specifications."""

import ipaddress
import struct


def padded(data):
    return data + bytes(-len(data) % 4)


class Pcapng:
    """The blocks of one section. `order` is '<' or '>'."""

    def __init__(self, order="<"):
        self.order = order
        self.data = b""
        self.block(0x0A0D0D0A, self.pack("IHHq", 0x1A2B3C4D, 1, 0, -1))

    def pack(self, layout, *values):
        return struct.pack(self.order + layout, *values)

    def block(self, kind, body, options=()):
        body = padded(body)
        for code, value in options:
            body += self.pack("HH", code, len(value)) + padded(value)
        size = self.pack("I", len(body) + 12)
        self.data += self.pack("I", kind) + size + body + size
        return self

    def interface(self, link_type=1, snap_length=0, options=()):
        return self.block(1, self.pack("HHI", link_type, 0, snap_length), options)

    def packet(self, ticks, data, interface=0, options=(), wire_size=None):
        sizes = (len(data), wire_size or len(data))
        head = self.pack("IIIII", interface, ticks >> 32, ticks & 0xFFFFFFFF, *sizes)
        return self.block(6, head + data, options)

    def packets(self, timed_packets, interface=0, ticks_a_second=10**6):
        for time, data in timed_packets:
            self.packet(round(time * 1e6) * ticks_a_second // 10**6, data, interface)
        return self


def ip_of(ethernet_packet):
    """The IPv4 packet within one of wire.py's, without Ethernet's padding."""
    ip = ethernet_packet[14:]
    return ip[: struct.unpack_from(">H", ip, 2)[0]]


def with_ip_options(ip):
    return b"\x47\0" + struct.pack(">H", len(ip) + 8) + ip[4:20] + b"\1" * 8 + ip[20:]


def as_ipv6(ip, extensions=()):
    """`extensions` are pairs of a protocol number and the header after its first byte."""
    prefix = ipaddress.ip_address("2001:db8::").packed[:12]
    protocol, rest = 6, ip[20:]
    for number, header in reversed(extensions):
        protocol, rest = number, bytes([protocol]) + header + rest
    head = struct.pack(">IHBB", 6 << 28, len(rest), protocol, 64)
    return head + prefix + ip[12:16] + prefix + ip[16:20] + rest


def ethernet(types, payload):
    return (bytes(12) + bytes.fromhex(types) + payload).ljust(60, b"\0")


IPV6_EXTENSIONS = [(0, bytes(7)), (43, b"\1" + bytes(14)), (44, bytes(7)), (51, b"\1" + bytes(10))]

# For each name, a link type and what wraps an IPv4 packet for it.
ENCAPSULATIONS = {
    "vlan": (1, lambda ip: ethernet("8100 0005 0800", ip)),
    "qinq": (1, lambda ip: ethernet("88a8 0005 8100 0006 0800", ip)),
    "pppoe": (1, lambda ip: ethernet("9100 0005 8864 1100 0001 0000 0021", ip)),
    "ip-options": (1, lambda ip: ethernet("0800", with_ip_options(ip))),
    "ipv6": (1, lambda ip: ethernet("86dd", as_ipv6(ip))),
    "ipv6-extensions": (1, lambda ip: ethernet("86dd", as_ipv6(ip, IPV6_EXTENSIONS))),
    "offloaded": (1, lambda ip: bytes(12) + b"\x08\0" + ip[:2] + b"\0\0" + ip[4:]),
    "sll": (113, lambda ip: bytes(14) + b"\x08\0" + ip),
    "sll2": (276, lambda ip: b"\x08\0" + bytes(18) + ip),
    "bsd-loopback": (0, lambda ip: b"\2\0\0\0" + ip),
    "openbsd-loopback": (108, lambda ip: b"\0\0\0\x18" + as_ipv6(ip)),
    "ppp": (9, lambda ip: b"\xff\3\0\x57" + as_ipv6(ip)),
    "raw": (101, lambda ip: ip),
    "raw-ipv4": (228, lambda ip: ip),
    "raw-ipv6": (229, as_ipv6),
}


def rtac(event, data=b""):
    return bytes(8) + bytes([event, 0, 0, 0]) + data


def exported(data, *tags):
    """A packet of link type 252."""
    head = b"".join(struct.pack(">HH", tag, len(padded(v))) + padded(v) for tag, v in tags)
    return head + bytes(4) + data
