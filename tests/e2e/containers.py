"""pcapng blocks and packet headers, built from their specifications."""

import ipaddress
import struct
import zlib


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
    protocol, rest = ip[9], ip[20:]
    for number, header in reversed(extensions):
        protocol, rest = number, bytes([protocol]) + header + rest
    head = struct.pack(">IHBB", 6 << 28, len(rest), protocol, 64)
    return head + prefix + ip[12:16] + prefix + ip[16:20] + rest


def ethernet(types, payload):
    return (bytes(12) + bytes.fromhex(types) + payload).ljust(60, b"\0")


def outer_ip(protocol, payload):
    head = struct.pack(">BBHIBBH", 0x45, 0, 20 + len(payload), 0, 64, protocol, 0)
    return head + bytes([203, 0, 113, 1, 203, 0, 113, 2]) + payload


def gre(header, payload):
    return outer_ip(47, bytes.fromhex(header) + payload)


def udp(port, header, payload):
    data = bytes.fromhex(header) + payload
    return outer_ip(17, struct.pack(">HHHH", 50000, port, 8 + len(data), 0) + data)


def vxlan(frame):
    return udp(4789, "08000000 00002a00", frame)


def erspan(frame):
    return gre("1000 88be 00000001 1000 0001 00000000", frame)


def erf(frame, time=0, extension=b""):
    """One record of an Endace card, as a file holds it and as link type 197 does."""
    body = extension + bytes(2) + frame + bytes(4)
    head = struct.pack("<QBB", round(time * 2**32), 0x82 if extension else 2, 4)
    return head + struct.pack(">HHH", 16 + len(body), 0, len(frame) + 4) + body


def snap(ip):
    return bytes.fromhex("aaaa03000000" + ("0800" if ip[0] >> 4 == 4 else "86dd")) + ip


def wifi(body, control="0801", more=""):
    """`more` is what follows the sequence number: a fourth address, QoS and HT control."""
    addresses = "020000000001 020000000002 020000000003"
    return bytes.fromhex(f"{control} 0000 {addresses} 1000 {more}") + body


def aggregate(*ips):
    """An A-MSDU."""
    parts = [b"\2" * 12 + struct.pack(">H", len(snap(ip))) + snap(ip) for ip in ips]
    return wifi(b"".join(map(padded, parts[:-1])) + parts[-1], "8801", "8000")


def radiotap(frame, flags=0):
    """With a second word of presence bits, so that the clock needs padding. 0x10 adds the FCS."""
    head = struct.pack("<BBHII4xQB", 0, 0, 25, 0x80000003, 0, 2**64 - 1, flags)
    return head + frame + (struct.pack("<I", zlib.crc32(frame)) if flags & 0x10 else b"")


def ppi(frame, flags=0):
    return struct.pack("<BBHIHH8xH10x", 0, 0, 32, 105, 2, 20, flags) + frame


def eth(ip):
    return ethernet("0800" if ip[0] >> 4 == 4 else "86dd", ip)


ERSPAN_3 = "1000 22eb 00000001 2000 0001 00000000 0000"

# For each name, what puts an IPv4 packet into another IP packet.
TUNNELS = {
    "ip-in-ip": lambda ip: outer_ip(4, ip),
    "6in4": lambda ip: outer_ip(41, as_ipv6(ip)),
    "gre": lambda ip: gre("0000 0800", ip),
    "gre-all-fields": lambda ip: gre("b000 86dd 00000000 0000002a 00000001", as_ipv6(ip)),
    "gre-ethernet": lambda ip: gre("2000 6558 00002a00", eth(ip)),
    "erspan-1": lambda ip: gre("0000 88be", eth(ip)),
    "erspan-2": lambda ip: erspan(ethernet("8100 0005 0800", ip) + b"FCS."),
    "erspan-3": lambda ip: gre(ERSPAN_3 + "8000", eth(ip)),
    "erspan-3-subheader": lambda ip: gre(ERSPAN_3 + "8001 0c000001 00000000", eth(ip)),
    "tzsp": lambda ip: udp(37008, "0100 0001 01", eth(ip)),
    "tzsp-wifi": lambda ip: udp(37008, "0100 0012 00 0a01c4 110100 01", wifi(snap(ip))),
    "vxlan": lambda ip: vxlan(eth(ip)),
    "vxlan-over-ipv6": lambda ip: as_ipv6(vxlan(eth(as_ipv6(ip)))),
    "geneve": lambda ip: udp(6081, "0200 6558 00002a00 ffff0101 00000000", eth(ip)),
    "nested": lambda ip: erspan(eth(vxlan(eth(gre("0000 0800", ip))))),
}

# For each name, a link type and what wraps an IPv4 packet for it.
WIFI = {
    "wifi": (105, lambda ip: wifi(snap(ip))),
    "wifi-qos-ipv6": (105, lambda ip: wifi(snap(as_ipv6(ip)), "8802", "0500")),
    "wifi-ht-control": (105, lambda ip: wifi(snap(ip), "8881", "0000 00000000")),
    "wifi-four-addresses": (105, lambda ip: wifi(snap(ip), "8803", "020000000004 0000")),
    "wifi-mesh": (105, lambda ip: wifi(snap(ip), "8803", "020000000004 0001 001f01000000")),
    "wifi-aggregate": (105, lambda ip: aggregate(udp(9, "", b"abc"), ip)),
    "radiotap-fcs": (127, lambda ip: radiotap(wifi(snap(ip)), 0x10)),
    "radiotap-padded": (127, lambda ip: radiotap(wifi(snap(ip), "8801", "0000 0000"), 0x20)),
    "radiotap-aggregate": (127, lambda ip: radiotap(aggregate(ip, udp(9, "", b"a")), 0x10)),
    "ppi": (192, lambda ip: ppi(wifi(snap(ip)))),
    "prism": (119, lambda ip: struct.pack("<II136x", 0x44, 144) + wifi(snap(ip))),
    "avs": (163, lambda ip: struct.pack(">II56x", 0x80211001, 64) + wifi(snap(ip))),
}

IPV6_EXTENSIONS = [(0, bytes(7)), (43, b"\1" + bytes(14)), (44, bytes(7)), (51, b"\1" + bytes(10))]

# For each name, a link type and what wraps an IPv4 packet for it.
ENCAPSULATIONS = {
    "vlan": (1, lambda ip: ethernet("8100 0005 0800", ip)),
    "qinq": (1, lambda ip: ethernet("88a8 0005 8100 0006 0800", ip)),
    "pppoe": (1, lambda ip: ethernet(f"9100 0005 8864 1100 0001 {len(ip) + 2:04x} 0021", ip)),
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
    "erf": (197, lambda ip: erf(eth(ip), extension=b"\x11" + bytes(7))),
    **{name: (1, lambda ip, wrap=wrap: eth(wrap(ip))) for name, wrap in TUNNELS.items()},
    **WIFI,
}


def rtac(event, data=b""):
    return bytes(8) + bytes([event, 0, 0, 0]) + data


def exported(data, *tags):
    """A packet of link type 252."""
    head = b"".join(struct.pack(">HH", tag, len(padded(v))) + padded(v) for tag, v in tags)
    return head + bytes(4) + data
