"""USB captures as usbmon and USBPcap write them, built from their specifications."""

import struct

from containers import Pcapng
from wire import EPOCH, pcap

INTERRUPT, CONTROL, BULK = 1, 2, 3
USBMON, USBMON_MAPPED, USBPCAP = 189, 220, 249

# For each chip: vendor, product, class of its data interface, and its endpoints out and in.
CHIPS = {
    "ftdi": (0x0403, 0x6001, 0xFF, 0x02, 0x81),
    "ftdi-rebranded": (0x0856, 0xAC01, 0xFF, 0x02, 0x81),
    "cdc": (0x2341, 0x0043, 0x0A, 0x04, 0x83),
    "ch340": (0x1A86, 0x7523, 0xFF, 0x02, 0x82),
    "cp210x": (0x10C4, 0xEA60, 0xFF, 0x01, 0x81),
    "pl2303": (0x067B, 0x2303, 0xFF, 0x02, 0x83),
}


class Bus:
    """Events 1 ms apart. `order` is the byte order of the machine that captures."""

    def __init__(self, link_type=USBMON_MAPPED, order="<"):
        self.link_type, self.order = link_type, order
        self.packets = []
        self.now = EPOCH
        self.transfers = 0

    def usbmon(self, device, endpoint, kind, done, data, setup, length, gone):
        status = (-108 if gone else 0) if done else -115
        flags = (b"\0" if setup else b"-") + (b"\0" if data else b"<")
        head = (self.transfers, b"SC"[done], kind, endpoint, device, 1, flags, 0, 0, status)
        header = struct.pack(self.order + "QBBBBH2sqiiII8s", *head, length, len(data), setup)
        return header + bytes(16 if self.link_type == USBMON_MAPPED else 0) + data

    def usbpcap(self, device, endpoint, kind, done, data, setup, _length, gone):
        stage = bytes([3 * done]) if kind == CONTROL else b""
        head = (27 + len(stage), self.transfers, 0xC0007000 * gone, 9 - len(stage), done, 1, device)
        header = struct.pack("<HQIHBHHBBI", *head, endpoint, kind, len(setup + data))
        return header + stage + setup + data

    def transfer(self, device, endpoint, data, kind=BULK, setup=b"", gone=False):
        """Both of its events. The bytes are in the first if they go out, else in the second."""
        self.transfers += 1
        write = self.usbpcap if self.link_type == USBPCAP else self.usbmon
        inward = endpoint >= 0x80
        for done in False, True:
            carried = data if done == inward else b""
            length = 4096 if inward and not done else len(data)
            asked = b"" if done else setup
            self.now += 0.001
            event = write(device, endpoint, kind, done, carried, asked, length, gone and done)
            self.packets.append((self.now, event))

    def describe(self, device, vendor, product, interfaces, packet_size=64):
        """Each interface is its class and its bulk endpoints."""
        about = struct.pack("<BBH3xBHHH3xB", 18, 1, 0x200, 64, vendor, product, 0x600, 1)
        body = b""
        for number, (kind, *endpoints) in enumerate(interfaces):
            body += bytes([9, 4, number, 0, len(endpoints), kind, 0, 0, 0])
            body += b"".join(struct.pack("<4BHx", 7, 5, e, 2, packet_size) for e in endpoints)
        configuration = struct.pack("<BBH5B", 9, 2, 9 + len(body), len(interfaces), 1, 0, 128, 50)
        for descriptor in about, configuration + body:
            setup = struct.pack("<4BHH", 0x80, 6, 0, descriptor[1], 0, len(descriptor))
            self.transfer(device, 0x80, descriptor, CONTROL, setup)

    def adapter(self, chip, device=5, described=False):
        vendor, product, kind, *endpoints = CHIPS[chip]
        if described:
            self.describe(device, vendor, product, [(kind, *endpoints)])
        return Port(self, device, *endpoints, b"\x01\x60" if "ftdi" in chip else b"")

    def pcapng(self):
        return Pcapng(self.order).interface(self.link_type).packets(self.packets).data

    def pcap(self):
        return pcap(self.packets, self.link_type)


class Port:
    """`status` is what leads each packet that comes in."""

    def __init__(self, bus, device, out, inward, status=b""):
        self.bus, self.device, self.out, self.inward = bus, device, out, inward
        self.status = status
        self.packet_size = 64

    def send(self, data):
        self.bus.transfer(self.device, self.out, data)

    def receive(self, data, piece=4096):
        room = self.packet_size - len(self.status)
        for part in [data[at : at + piece] for at in range(0, len(data), piece)] or [b""]:
            packets = [part[at : at + room] for at in range(0, len(part), room)] or [b""]
            self.bus.transfer(self.device, self.inward, b"".join(self.status + p for p in packets))
