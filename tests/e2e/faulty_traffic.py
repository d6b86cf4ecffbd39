"""Seeded random TCP conversations with faults, made of the manuals' example frames."""

import csv
import random

from program import ROOT
from wire import ACK, FIN, RST, SYN, Capture, reply, sealed


def manual_frames():
    """For each dialect its good commands, and its good replies by code."""
    dialects = {}
    with open(ROOT / "tests" / "vectors" / "manual-examples.tsv") as rows:
        for row in csv.DictReader(rows, delimiter="\t"):
            frame = bytes.fromhex(row["frame"])
            commands, replies = dialects.setdefault(row["dialect"], ([], {}))
            if row["verdict"] == "good" and frame[0] == 0xA6:
                commands.append(frame)
            elif row["verdict"] == "good":
                replies.setdefault(frame[6], []).append(frame)
    return dialects


FRAMES = manual_frames()


def with_byte(frame, index, value):
    return sealed(frame[:index] + bytes([value]) + frame[index + 1 : -1])


def damaged(rng, frame):
    length_at = 5 if frame[0] == 0xA6 else 4
    return rng.choice(
        [
            frame[:-1] + bytes([frame[-1] ^ rng.randrange(1, 256)]),
            with_byte(frame, length_at, frame[length_at] + rng.choice([-1, 1])),
            with_byte(frame, 1, rng.choice([0, 2])),
            with_byte(frame, 2, 7),
            frame[: rng.randrange(1, len(frame))],
            frame[1:],
            frame + b"\r\n",
            frame + frame,
            frame.hex().upper().encode() + b"\r",
            frame.decode("latin-1").encode(),
            rng.randbytes(rng.randrange(1, 20)) + frame,
            rng.randbytes(rng.randrange(1, 20)),
            bytes.fromhex("05 01 A2 00 A6"),
        ]
    )


class Conversation:
    """One controller and one display. `steps` yields wherever another conversation may cut in."""

    def __init__(self, rng, capture, address, port, losses):
        self.rng, self.capture, self.address, self.port = rng, capture, address, port
        self.losses = losses
        self.commands = FRAMES[rng.choice(sorted(FRAMES))][0]
        self.replies = FRAMES[rng.choice(sorted(FRAMES))][1]
        self.link = None

    def send(self, side, payload):
        rng, link = self.rng, self.link
        if rng.random() < 0.12:
            payload = damaged(rng, payload)
        cuts = sorted(rng.sample(range(1, len(payload)), min(len(payload) - 1, 3)))
        cuts = cuts[: rng.choice([0, 0, 0, 0, 0, 1, 3])]
        lost = False
        for start, end in zip([0, *cuts], [*cuts, len(payload)]):
            packet = link.segment(side, payload[start:end])
            # An acknowledgement of one lost byte looks like that of a FIN until later packets tell.
            if self.losses and rng.random() < 0.03 and end - start > 1:
                lost = True
            else:
                self.capture.add(packet, after=0.002)
                if rng.random() < 0.03:
                    self.capture.add(packet, after=0.004)
        link.send("<" if side == ">" else ">", flags=ACK, after=0.001)
        if lost:  # otscope read waits 100 ms for a missing segment, which Wireshark cannot
            self.capture.wait(0.15)

    def exchange(self):
        rng = self.rng
        command = rng.choice(self.commands)
        status = reply(0, rng.choice([0, 0, 0, 0, 3, 4]))
        answer = rng.choice(self.replies.get(command[7], [status]))
        self.send(">", command)
        yield
        fault = rng.randrange(20)
        if fault < 3:
            self.capture.wait(0.7)
        if fault == 0:
            self.send(">", command)
        if fault == 3:
            self.send("<", command)
        if fault not in (1, 4):
            self.send("<", answer)
        yield

    def call_in_vain(self):
        link = self.capture.connect(self.address, self.port, handshake=False)
        link.send(">", flags=SYN, after=0.001)
        link.send("<", flags=RST | ACK, after=0.001)

    def steps(self):
        rng = self.rng
        for _ in range(rng.randint(1, 3)):
            seen_start = rng.random() < 0.7
            seq = rng.choice([1000, 2**32 - 40])
            self.link = self.capture.connect(self.address, self.port, seen_start, seq)
            if not seen_start and rng.random() < 0.5:
                self.link.send(">", rng.choice(self.commands)[rng.randrange(1, 8) :], after=0.001)
            self.link.send(">", rng.choice(self.commands), after=0.001)
            self.link.send("<", reply(0, 0), after=0.001)
            for _ in range(rng.randint(1, 12)):
                yield from self.exchange()
            ending = rng.randrange(5)
            if ending == 0:
                self.link.send(rng.choice("<>"), flags=RST | ACK, after=0.001)
                self.call_in_vain()
            elif ending == 1:
                self.link.send("<", flags=FIN | ACK, after=0.001)
                self.link.send(">", flags=FIN | ACK, after=0.001)
            elif ending < 4:
                self.link.close()


def faulty_capture(seed, conversations, losses=False):
    """Up to three conversations at a time, on port 5000 and on a serial server's port."""
    rng, capture = random.Random(seed), Capture()
    waiting = [
        Conversation(rng, capture, f"192.0.2.{10 + n % 200}", rng.choice([5000, 4001]), losses)
        for n in range(conversations)
    ]
    running = []
    while waiting or running:
        if waiting and len(running) < 3:
            running.append(waiting.pop().steps())
        steps = rng.choice(running)
        if next(steps, "done") == "done":
            running.remove(steps)
    capture.wait(5)
    capture.connect(port=80)
    return capture
