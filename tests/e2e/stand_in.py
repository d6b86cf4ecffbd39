"""A far end for the doctor, on a pty or a socket, written with none of otscope's code."""

import contextlib
import os
import select
import termios
import threading
import tty

from running import Adapter, Server
from wire import reply

# The reports of an iiyama LHxx54, by the data of the Get.
REPORTS = {b"\x19": b"\x02", b"\xad": b"\x0d\x00\x01\x00", b"\xa1\x00": b"LH5554UHS"}


def display(*monitors, reports=REPORTS):
    """Answers as displays of these ids do, and refuses what is not in `reports`."""

    def answer(frame):
        if frame[1] not in monitors:
            return b""
        if frame[7:-1] not in reports:
            return reply(0, 3, monitor=frame[1])
        return reply(frame[7], *reports[frame[7:-1]], monitor=frame[1])

    return answer


def silence(_frame):
    return b""


def from_header(data):
    """A display waits for its header, and so skips the doctor's Gets in Philips SICP."""
    return data[data.index(0xA6) :] if 0xA6 in data else b""


class StandIn(contextlib.AbstractContextManager):
    """Gives each command frame to `answer`, and keeps them all in `commands`."""

    def __init__(self, answer):
        self.answer, self.commands = answer, []
        self.stop_read, self.stop_write = os.pipe()
        self.thread = threading.Thread(target=self.run)
        self.thread.start()

    def run(self):
        raise NotImplementedError

    def is_readable(self, fd):
        return self.stop_read not in select.select([fd, self.stop_read], [], [])[0]

    def serve(self, fd, once=False):
        pending = b""
        while self.is_readable(fd) and (more := os.read(fd, 4096)):
            pending += more
            while len(pending := from_header(pending)) > 5:
                if len(pending) < (size := 6 + pending[5]):
                    break
                frame, pending = pending[:size], pending[size:]
                self.commands.append(frame)
                if os.write(fd, self.answer(frame)) and once:
                    return

    def __exit__(self, *failure):
        os.write(self.stop_write, b"x")
        self.thread.join()
        os.close(self.stop_read)
        os.close(self.stop_write)
        self.end.__exit__(*failure)


class SerialStandIn(StandIn):
    """At another speed than its own it gives `garbled` in place of an answer."""

    def __init__(self, answer, speed=termios.B9600, garbled=b"", link=None):
        self.end = Adapter(link)
        self.target = str(self.end.path)
        tty.setraw(self.end.port)  # or it would echo while no program has it open

        def at_own_speed(frame):
            return answer(frame) if termios.tcgetattr(self.end.port)[5] == speed else garbled

        super().__init__(at_own_speed)

    def run(self):
        self.serve(self.end.fd)


class TcpStandIn(StandIn):
    """Takes one client at a time. It closes after "greeting" or "reply", if `closes` says so."""

    def __init__(self, answer, greeting=b"", closes=None):
        self.end, self.greeting, self.closes = Server(), greeting, closes
        self.target = self.end.address
        super().__init__(answer)

    def run(self):
        while self.is_readable(self.end.socket):
            with self.end.accept() as client, contextlib.suppress(ConnectionError):
                client.write(self.greeting)
                if self.closes != "greeting":
                    self.serve(client.fd, once=self.closes == "reply")
