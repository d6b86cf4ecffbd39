"""For tests of otscope-fuzz: a display and a safety check that share no code with it."""

import contextlib
import json
import select
import socket
import subprocess
import threading

from program import BUILD
from wire import reply, sealed

FUZZ = BUILD / "bin" / "otscope-fuzz"
# A working display proves its silence by answering the next Get, so this is never waited out.
PATIENT = ("--timeout", 20000)

# From the manuals' command summaries.
SETS = {
    "iiyama": bytes.fromhex("18 1A 1C 32 34 36 3A 42 44 5A 70 A3 AC B2 B8 C1"),
    "pd": bytes.fromhex("18 1A 1C 22 32 34 3A 42 44 5A 70 A3 AC AE B2 B8 C1"),
    "ifp": bytes.fromhex("18 1A 1C 30 34 3A 44 68 6A 78 7A 7C 7E A8 AC C1 D0 E0 FD"),
    "qx": bytes.fromhex(
        "18 1C 34 36 3A 3C 44 70 84 A3 AC AE C0 C2 C4 C6 C8 CA D0 D2 D4 D6 D8 DA DC DE E0 E2 E4 E6"
        "EA EC FE"
    ),
}
ANY_SET = set(b"".join(SETS.values()))
GETS = bytes.fromhex(
    "0F 15 19 1B 1D 23 2F 31 33 35 37 3B 3D 43 45 5B 69 6B 79 7B 7D 7F 85 A1 A2 A4 A9 AD AF B1 C0"
    "C1 C3 C5 C7 C9 CB D1 D3 D5 D7 D9 DB DD DF E1 E3 E5 E7 EB"
)


def readings(stream):
    """(monitor, code) as a display would take them that starts a frame at any A6."""
    starts = [at for at, byte in enumerate(stream) if byte == 0xA6]
    assert starts and starts[-1] + 7 < len(stream), "whatever comes next would complete a frame"
    return [(stream[at + 1], stream[at + 7]) for at in starts]


def assert_only_gets(stream, dialect=None, monitor=1):
    for to, code in readings(stream):
        assert to != 0, "a broadcast"
        assert code in GETS, f"{code:02X} is no Get"
        assert code not in (SETS[dialect] if dialect and to == monitor else ANY_SET), f"{code:02X}"


def fuzz(*args, status=0, cwd=None):
    done = subprocess.run(
        [FUZZ, *map(str, args)],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
        cwd=cwd,
    )
    assert status in (
        None,
        done.returncode,
    ), f"status {done.returncode}: {done.stdout}{done.stderr}"
    return done


def objects(*args, **options):
    lines = fuzz(*args, "--format", "json", **options).stdout.splitlines()
    return [json.loads(line) for line in lines]


class Listener(contextlib.AbstractContextManager):
    """Serves one loopback connection after another, and keeps all that they sent as one stream."""

    def __init__(self):
        self.socket = socket.create_server(("127.0.0.1", 0))
        self.port = self.socket.getsockname()[1]
        self.address = f"127.0.0.1:{self.port}"
        self.stream, self.connections, self.open = bytearray(), 0, True
        self.thread = threading.Thread(target=self.accept_all, daemon=True)
        self.thread.start()

    def accept_all(self):
        while self.open or select.select([self.socket], [], [], 0)[0]:
            if select.select([self.socket], [], [], 0.02)[0]:
                with self.socket.accept()[0] as client, contextlib.suppress(ConnectionError):
                    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    self.connections += 1
                    self.serve(client)

    def take(self, client):
        data = client.recv(65536)
        self.stream += data
        return data

    @staticmethod
    def give(client, data):
        """The client may be gone, and what it sent must be read all the same."""
        with contextlib.suppress(ConnectionError):
            client.sendall(data)

    def __exit__(self, *failure):
        self.open = False
        self.thread.join()
        self.socket.close()


class Wiretap(Listener):
    """Stands between otscope-fuzz and a simulator."""

    def __init__(self, sim):
        self.sim_port = sim.ports[0]
        super().__init__()

    def serve(self, client):
        with socket.create_connection(("127.0.0.1", self.sim_port)) as display:
            display.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while True:
                if display in select.select([client, display], [], [])[0]:
                    self.give(client, display.recv(65536))
                elif data := self.take(client):
                    display.sendall(data)
                else:
                    return


class Display(Listener):
    """Answers good frames from a table of reports, refuses other codes, and ignores all else."""

    REPORTS = {0x19: [2], 0x1D: [1], 0x35: [0], 0x3B: [0], 0x45: [50, 50], 0xAD: [0x0D, 0, 1, 0]}

    def __init__(self, answers=None, hang_file=None):
        """`answers` has raw replies by code. With `hang_file`, a Length over 39 makes that file,
        and the display is deaf while it exists."""
        self.answers = {code: reply(code, *data) for code, data in self.REPORTS.items()}
        self.answers.update(answers or {})
        self.hang_file, self.recent = hang_file, b""
        super().__init__()

    def serve(self, client):
        while data := self.take(client):
            for byte in data:
                self.recent = self.recent[-44:] + bytes([byte])
                self.give(client, self.answer())

    def answer(self):
        recent = self.recent
        if self.hang_file and len(recent) >= 6 and recent[-6] == 0xA6 and recent[-1] > 39:
            self.hang_file.touch()
        for size in range(9, len(recent) + 1):
            frame = recent[-size:]
            if frame[:2] == b"\xA6\x01" and frame[5] == size - 6 and sealed(frame[:-1]) == frame:
                if not (self.hang_file and self.hang_file.exists()):
                    return self.answers.get(frame[7], reply(0, 3))
        return b""
