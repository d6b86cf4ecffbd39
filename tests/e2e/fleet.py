"""Two days of a simulated fleet with planted problems, made with none of otscope's code.

usage: fleet.py SEED OUT.pcap    (it prints what was planted)
"""

import functools
import random
import struct
import sys
from dataclasses import dataclass
from pathlib import Path

from wire import ACK, FIN, PSH, RST, SYN, command, pcap, reply, tcp_packet

MINUTE, HOUR, DAY = 60, 3600, 86400
MIDNIGHT = 1_772_323_200  # 2026-03-01T00:00:00Z
CONTROLLER = "192.0.2.1"
GET_POWER, GET_INPUT, GET_VOLUME = (0x19,), (0xAD,), (0x45,)
POWER_OFF, POWER_ON = (0x18, 1), (0x18, 2)
COMPLETED, CANCELLED = (0, 0), (0, 3)

# From the manuals: how to ask for the model, some models, and the reports of input and volume.
DIALECTS = {
    "iiyama": ((0xA1, 0), ["LH4354UHS-B1AG", "LH5554UHS-B1AG"], (0x0D, 0, 1, 0), (30, 30)),
    "pd": ((0xA1, 0), ["PD-55Q", "PD-65Q"], (0x0D, 0, 1, 0), (30, 30)),
    "qx": ((0xA2, 1), ["QX-55", "QX-65"], (0xFD, 0x22), (30,)),
    "ifp": ((0xA2, 1), ["IFP-65", "IFP-75"], (0x0D, 0, 0, 0), (30,)),
}
# What a display does in standby. The first two still answer commands about power.
STANDBY_HABITS = ["refuses", "ignores", "port closed", "off the network", "silent"]
PROBLEMS = {
    "port closed": "unreachable",
    "off the network": "unreachable",
    "never reachable": "unreachable",
    "silent": "silent",
    "refuses": "refusing",
    "loses replies": "unreliable",
    "ramp": "slowing",
    "step": "slowing",
    "new model": "replaced",
    "new family": "replaced",
}


@dataclass
class Planted:
    """Its start and end may each be reported so many seconds off."""

    address: str
    how: str
    start: float
    end: float
    start_slack: float
    end_slack: float

    @property
    def kind(self):
        return PROBLEMS[self.how]


command_bytes, reply_bytes = functools.cache(command), functools.cache(reply)


@functools.cache
def packet_template(source, destination, flags, payload):
    packet = tcp_packet((source, 0), (destination, 0), 0, 0, flags, payload)
    return packet[:34], packet[46:]


class Socket:
    """The controller's connection to one display."""

    def __init__(self, packets, address):
        self.packets, self.hosts = packets, (CONTROLLER, address)
        self.ports, self.seq, self.is_open = [32767, 5000], [0, 0], False

    def send(self, time, side, flags, payload=b""):
        head, tail = packet_template(self.hosts[side], self.hosts[1 - side], flags, payload)
        ack = self.seq[1 - side] if flags & ACK else 0
        numbers = struct.pack(">HHII", self.ports[side], self.ports[1 - side], self.seq[side], ack)
        self.packets.append((time, head + numbers + tail))
        self.seq[side] += len(payload) + bool(flags & (SYN | FIN))

    def connect(self, time, state):
        self.ports[0] = 32768 + (self.ports[0] + 1) % 28000
        self.seq = [int(time * 1000) % 2**31, int(time * 77) % 2**31]
        self.send(time, 0, SYN)
        if state == "port closed":
            self.send(time + 0.001, 1, RST | ACK)
        elif state == "off the network":
            self.seq[0] -= 1
            self.send(time + 1, 0, SYN)
        else:
            self.send(time + 0.001, 1, SYN | ACK)
            self.is_open = True

    def close(self, time, curtly):
        self.send(time, 0, (RST if curtly else FIN) | ACK)
        if not curtly:
            self.send(time + 0.001, 1, FIN | ACK)
        self.is_open = False


class Display:
    """One display, and the controller's way with it."""

    def __init__(self, draw, address, packets, begin, end):
        self.draw, self.address, self.begin, self.end = draw, address, begin, end
        self.socket = Socket(packets, address)
        self.monitor = draw.choice([1, 1, 1, 2, 7])
        self.dialect = draw.choice(list(DIALECTS))
        self.interval = draw.choice([45, 120, 300, 300, 600])
        self.polls = [GET_POWER, *draw.sample([GET_INPUT, GET_VOLUME], draw.randint(1, 2))]
        self.stays_connected, self.closes_curtly = draw.random() < 0.7, draw.random() < 0.3
        self.retries, self.patience = draw.choice([0, 0, 2]), draw.choice([0.3, 1, 1, 2])
        self.reply_time, self.jitter = draw.uniform(0.008, 0.07), draw.uniform(0.05, 0.3)
        self.loses, self.refuses = draw.choice([0, 0.002, 0.02]), draw.choice([0, 0.002, 0.01])
        self.habit = draw.choice([None, *STANDBY_HABITS])
        self.is_switched = draw.random() < 0.8  # else it keeps a schedule of its own
        self.morning, self.evening = draw.uniform(5, 8) * HOUR, draw.uniform(20, 23) * HOUR
        self.problem = None

    def is_off(self, time):
        return self.habit is not None and not self.morning <= time % DAY < self.evening

    def opening_hours(self):
        """The longer of the periods in which it is on, less a margin."""
        if self.habit is None:
            return self.begin + 4 * HOUR, self.end
        days = [MIDNIGHT + n * DAY for n in range(3)]
        periods = [
            (max(day + self.morning, self.begin + 4 * HOUR), min(day + self.evening, self.end))
            for day in days
        ]
        start, end = self.draw.choice([p for p in periods if p[1] - p[0] > 11 * HOUR])
        return start + HOUR, end - HOUR

    def plant(self, how):
        draw = self.draw
        if how == "loses replies":
            self.interval, self.retries = 45, 0
        elif how in ("ramp", "step"):
            self.interval, self.patience = min(self.interval, 300), 2
        elif how == "new family":
            self.dialect = "iiyama"
        least = {"loses replies": 2 * HOUR, "ramp": 7 * HOUR, "step": 20 * self.interval}.get(
            how, 8 * self.interval
        )
        first, last = self.opening_hours()
        length = least * ((last - first) / least) ** draw.random() ** 2
        start = draw.uniform(first, last - length)
        start_slack = end_slack = 3 * self.interval
        self.factor = draw.uniform(5, 15)
        if how == "never reachable":
            start, length = self.begin, self.end - self.begin
        elif how in ("new model", "new family"):
            length, start_slack, end_slack = 0, HOUR + self.interval, HOUR + self.interval
        elif how in ("ramp", "step"):
            end_slack = 6 * self.interval
            start_slack = 15 * self.interval + (length / 4 if how == "ramp" else 0)
        elif how == "loses replies":
            start_slack = end_slack = 30 * MINUTE
        elif self.habit is None and draw.random() < 0.3:
            length = self.end - start
        self.problem = Planted(self.address, how, start, start + length, start_slack, end_slack)
        return self.problem

    def state(self, time):
        problem = self.problem
        if problem and problem.how == "never reachable":
            return "port closed" if self.closes_curtly else "off the network"
        if problem and problem.start <= time < problem.end:
            return problem.how
        return self.habit if self.is_off(time) else None

    def answer(self, time, asked, state):
        """The data of its reply, or None."""
        problem, chance = self.problem, self.draw.random()
        replaced = problem and problem.kind == "replaced" and time >= problem.start
        dialect = "qx" if replaced and problem.how == "new family" else self.dialect
        get_model, models, source, volume = DIALECTS[dialect]
        if state in ("silent", "port closed", "off the network"):
            return None
        if chance < (0.45 if state == "loses replies" else self.loses):
            return None
        if asked in (POWER_ON, POWER_OFF):
            return COMPLETED
        if asked == GET_POWER:
            return (0x19, 1 if self.is_off(time) else 2)
        if self.is_off(time):
            return CANCELLED if state == "refuses" else None
        if chance > 1 - self.refuses or (state == "refuses" and asked == self.polls[1]):
            return CANCELLED
        model = tuple(models[bool(replaced)].encode())
        data = {GET_INPUT: source, GET_VOLUME: volume, get_model: model}.get(asked)
        return (asked[0], *data) if data else CANCELLED

    def wait(self, time, asked, state):
        usual = self.reply_time * (1.5 if asked == GET_INPUT else 1)
        if state in ("ramp", "step"):
            start, end = self.problem.start, self.problem.end
            usual *= 1 + self.factor * ((time - start) / (end - start) if state == "ramp" else 1)
        spike = self.draw.uniform(0.1, 0.7) if self.draw.random() < 0.01 else 0
        return min(usual * self.draw.lognormvariate(0, self.jitter) + spike, 1.9)

    def exchange(self, time, asked):
        """Returns when it was over, and whether there was an answer."""
        socket, state = self.socket, self.state(time)
        if not socket.is_open:
            socket.connect(time, state)
            if not socket.is_open:
                return time + 4, False
        socket.send(time + 0.002, 0, PSH | ACK, command_bytes(*asked, monitor=self.monitor))
        answer, wait = self.answer(time, asked, state), self.wait(time, asked, state)
        if answer:
            socket.send(
                time + 0.002 + wait, 1, PSH | ACK, reply_bytes(*answer, monitor=self.monitor)
            )
        elif state == "port closed":
            socket.send(time + 0.003, 1, RST | ACK)
            socket.is_open = False
        elif state != "off the network":
            socket.send(time + 0.003, 1, ACK)
        time += (wait if answer else self.patience) + 0.01
        if socket.is_open and (not self.stays_connected or state == "off the network"):
            socket.close(time, self.closes_curtly or state == "off the network")
        return time + 0.02, bool(answer)

    def run(self):
        time = self.begin + self.draw.uniform(0, self.interval)
        was_off, model_due = self.is_off(time), time
        while time < self.end:
            cycle, now = list(self.polls), time
            if time >= model_due and not self.is_off(time):
                cycle.append(DIALECTS[self.dialect][0])
                model_due = time + HOUR - self.interval
            if self.is_switched and self.is_off(time + self.interval) and not was_off:
                # It is told just before its time, and is then left alone until the next cycle.
                cycle, was_off = [POWER_OFF], True
            elif self.is_switched and was_off and not self.is_off(time):
                cycle, was_off = [POWER_ON, *cycle], False
            for asked in cycle:
                for _ in range(1 + self.retries):
                    now, answered = self.exchange(now, asked)
                    if answered:
                        break
            time += self.interval + self.draw.uniform(-0.5, 0.5)


def make_fleet(seed, displays=30):
    """Returns the capture's bytes, and what was planted: one problem of each sort."""
    draw, packets = random.Random(seed), []
    begin = MIDNIGHT + draw.choice([0, 3, 9, 14]) * HOUR
    fleet = [
        Display(draw, f"192.0.2.{10 + n}", packets, begin, begin + 2 * DAY) for n in range(displays)
    ]
    planted = [one.plant(how) for one, how in zip(draw.sample(fleet, len(PROBLEMS)), PROBLEMS)]
    for display in fleet:
        display.run()
    packets.sort(key=lambda packet: packet[0])
    return pcap(packets), planted


def mistakes(attention, planted):
    """How a summary's list differs from what was planted."""
    wrong, rest = [], list(attention)
    for problem in planted:
        found = [a for a in rest if (a["address"], a["kind"]) == (problem.address, problem.kind)]
        if not (
            len(found) == 1
            and abs(found[0]["start"] - problem.start) <= problem.start_slack
            and abs(found[0]["end"] - problem.end) <= problem.end_slack
        ):
            wrong.append(f"{problem} was listed as {found}")
        # A controller that goes on as before is refused by a display of another family.
        kinds = [problem.kind, "refusing"] if problem.how == "new family" else [problem.kind]
        rest = [a for a in rest if a["address"] != problem.address or a["kind"] not in kinds]
    return wrong + [f"nothing was planted for {item}" for item in rest]


if __name__ == "__main__":
    capture, problems = make_fleet(int(sys.argv[1]))
    Path(sys.argv[2]).write_bytes(capture)
    print(*problems, sep="\n")
