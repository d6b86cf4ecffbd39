"""Live subcommands in the background, and the ptys and sockets that tests talk to them through."""

import contextlib
import json
import os
import re
import select
import shutil
import signal
import socket
import subprocess
import threading
import time
import tty
from pathlib import Path

from program import OTSCOPE

PATIENCE = 60  # seconds; only a failing test waits so long


class Lines:
    """The lines of a pipe, read by a thread so that the writer never waits."""

    def __init__(self, pipe):
        self.pipe, self.lines, self.ended, self.taken = pipe, [], False, 0
        self.changed = threading.Condition()
        self.thread = threading.Thread(target=self.collect, daemon=True)

    def collect(self):
        rest = b""
        while data := os.read(self.pipe.fileno(), 1 << 20):
            *whole, rest = (rest + data).split(b"\n")
            with self.changed:
                self.lines += whole
                self.changed.notify_all()
        with self.changed:
            self.ended = True
            self.changed.notify_all()

    def next(self):
        with self.changed:
            self.changed.wait_for(lambda: self.taken < len(self.lines) or self.ended, PATIENCE)
            assert self.taken < len(self.lines), f"nothing more came after {self.lines[-5:]}"
            self.taken += 1
            return self.lines[self.taken - 1].decode()

    def find(self, pattern):
        while not (match := re.search(pattern, self.next())):
            pass
        return match


class Running(contextlib.AbstractContextManager):
    """tap, relay or sim, ready for traffic. It prints JSON unless the arguments say otherwise."""

    def __init__(self, subcommand, *args, reading=True, wrapper=()):
        self.process = subprocess.Popen(
            [*wrapper, OTSCOPE, subcommand, "--format", "json", *map(str, args)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        self.out, self.err = Lines(self.process.stdout), Lines(self.process.stderr)
        self.err.thread.start()
        if reading:
            self.out.thread.start()
        self.ready = self.err.find("listening|relaying|connected to").string
        self.ports = [int(port) for port in re.findall(r":(\d+)\b", self.ready)]

    @property
    def address(self):
        return f"127.0.0.1:{self.ports[0]}"

    def record(self):
        return json.loads(self.out.next())

    def event(self, name):
        """Passes over records up to the next event of this name."""
        return json.loads(self.out.find(f'"event": ?"{name}"').string)

    def peak_memory_kb(self):
        with open(f"/proc/{self.process.pid}/status") as status:
            return int(re.search(r"VmHWM:\s*(\d+)", status.read())[1])

    def stop(self, status=0):
        """Ends it as Ctrl-C does, and returns all that it printed."""
        self.process.send_signal(signal.SIGINT)
        assert self.process.wait(PATIENCE) == status, self.err.lines
        self.out.thread.join()
        return [json.loads(line) for line in self.out.lines]

    def __exit__(self, *failure):
        try:
            if failure[0] is None and self.process.returncode is None:
                self.process.send_signal(signal.SIGINT)
                assert self.process.wait(PATIENCE) == 0, self.err.lines
        finally:
            self.process.kill()
            self.process.wait()


class Peer(contextlib.AbstractContextManager):
    """Our end of a pty or a connection."""

    def __init__(self, fd):
        self.fd = fd

    def write(self, data):
        view = memoryview(data)
        while view:
            view = view[os.write(self.fd, view[:65536]) :]

    def read(self, size):
        """That many bytes, or fewer if the connection ends."""
        data = bytearray()
        while len(data) < size:
            assert select.select([self.fd], [], [], PATIENCE)[0], f"only {len(data)} bytes came"
            if not (more := os.read(self.fd, min(size - len(data), 1 << 20))):
                break
            data += more
        return bytes(data)

    def ask(self, data, size=9):
        self.write(data)
        return self.read(size)

    def half_close(self):
        with socket.socket(fileno=os.dup(self.fd)) as twin:
            twin.shutdown(socket.SHUT_WR)

    def close(self):
        if self.fd is not None:
            os.close(self.fd)
        self.fd = None

    def __exit__(self, *failure):
        self.close()


class Adapter(Peer):
    """A pty that stands in for a serial port at `path`. We are the far end of its cable."""

    def __init__(self, link=None):
        self.fd, self.port = os.openpty()
        self.path = os.ttyname(self.port)
        if link:
            os.symlink(self.path, link)
            self.path = link
        self.link = link

    def close(self):
        if self.fd is not None:
            os.close(self.port)
            if self.link:
                os.unlink(self.link)
        super().close()


def open_port(path):
    """Opens a serial port as control software does."""
    fd = os.open(path, os.O_RDWR | os.O_NOCTTY)
    tty.setraw(fd)
    return Peer(fd)


def connect(port):
    return Peer(socket.create_connection(("127.0.0.1", port)).detach())


class Server(contextlib.AbstractContextManager):
    """A TCP port on loopback. It refuses connections until `listen` is called."""

    def __init__(self, listening=True):
        self.socket = socket.socket()
        self.socket.bind(("127.0.0.1", 0))
        self.socket.settimeout(PATIENCE)
        self.port = self.socket.getsockname()[1]
        self.address = f"127.0.0.1:{self.port}"
        if listening:
            self.listen()

    def listen(self):
        self.socket.listen(64)

    def accept(self):
        return Peer(self.socket.accept()[0].detach())

    def __exit__(self, *failure):
        self.socket.close()


@contextlib.contextmanager
def ser2net(mode, path, clients=1):
    """As it comes, it takes one client at a time, and tells the next that the port is in use."""
    with Server(listening=False) as spare:
        port = spare.port
    config = f"connection: &display\n  accepter: {mode},127.0.0.1,{port}\n"
    config += f"  connector: serialdev(nouucplock),{path},9600n81,local\n"
    config += f"  options: {{max-connections: {clients}}}"
    words = [word for line in config.splitlines() for word in ("-Y", line)]
    program = shutil.which("ser2net", path=f"{os.environ['PATH']}:/usr/sbin")
    with subprocess.Popen([program, "-n", *words]) as server:
        try:
            deadline = time.monotonic() + PATIENCE
            while f":{port:04X} 00000000:0000 0A" not in Path("/proc/net/tcp").read_text():
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.01)
            yield f"127.0.0.1:{port}"
        finally:
            server.kill()


def may_capture():
    try:
        socket.socket(socket.AF_PACKET, socket.SOCK_RAW).close()
    except PermissionError:
        return False
    return True
