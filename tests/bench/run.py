"""Measures otscope beside its baselines, and prints the table of docs/performance.md.

usage: run.py BUILD_DIR [summary|text|tshark|memory|framer|relay|check|web]...
"""

import contextlib
import json
import socket
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path
from typing import Iterator

from measure import Command, Cost, cost_of, medians, sharing_a_core

PACKETS = 1_000_000
ROOT = Path(__file__).resolve().parents[2]


def print_row(what: str, ours: str, beside: str, result: str, target: str, met: bool) -> None:
    verdict = "met" if met else "**missed**"
    print(f"| {what} | {ours} | {beside} | {result} | {target} | {verdict} |", flush=True)


def print_ratio(what: str, ours: float, name: str, theirs: float, unit: str, most: float) -> None:
    ratio = ours / theirs
    figures = f"{ours:.3g} {unit}", f"{name}, {theirs:.3g} {unit}"
    print_row(what, *figures, f"{ratio:.2f}x", f"at most {most:g}x", ratio <= most)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


@contextlib.contextmanager
def serving(command: Command, port: int) -> Iterator[None]:
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet) as server:
        try:
            while f"0100007F:{port:04X} 00000000:0000" not in Path("/proc/net/tcp").read_text():
                if server.poll() is not None:
                    sys.exit(f"{command[0]} ended before it listened")
                time.sleep(0.01)
            yield
        finally:
            server.terminate()


class Bench:
    def __init__(self, build: Path, folder: Path) -> None:
        self.build, self.folder = build, folder
        self.otscope = build / "bin" / "otscope"
        self.tools = build / "tests" / "bench"

    def capture(self, kind: str) -> Path:
        path = self.folder / f"{kind}.pcap"
        if not path.exists():
            with path.open("wb") as file:
                maker: Command = [self.tools / "make_capture", kind, str(PACKETS)]
                subprocess.run(maker, stdout=file, check=True)
        return path

    def check_capture(self) -> None:
        """A fast run that decoded nothing would be no result."""
        read: Command = [self.otscope, "read", "--summary", "--format=json", self.capture("mixed")]
        summary = json.loads(subprocess.check_output(read))
        if summary["frames"] < PACKETS * 0.999 or len(summary["displays"]) != 200:
            sys.exit("the capture was not decoded whole")

    def summary(self) -> None:
        pcapng = self.folder / "mixed.pcapng"
        subprocess.run(["editcap", "-F", "pcapng", self.capture("mixed"), pcapng], check=True)
        for path in self.capture("mixed"), pcapng:
            read: Command = [self.otscope, "read", "--summary", path]
            ours, bare = medians(15, read, [self.tools / "pcap_loop", path])
            what = f"`read --summary`, {path.suffix[1:]}"
            print_ratio(what, ours.seconds, "a bare libpcap loop", bare.seconds, "s", 2)

    def text(self) -> None:
        path = self.capture("mixed")
        ours, dump = medians(7, [self.otscope, "read", path], ["tcpdump", "-nr", path])
        print_ratio("`read`, text", ours.seconds, "`tcpdump -nr`", dump.seconds, "s", 0.5)

    def tshark(self) -> None:
        tshark: Command = [ROOT / "scripts" / "tshark-with-plugin", self.build, "-r"]
        path = self.capture("mixed")
        ours, plugin = medians(3, [self.otscope, "read", "--format=json", path], [*tshark, path])
        gain = plugin.seconds / ours.seconds
        figures = f"{ours.seconds:.3g} s", f"tshark with the plugin, {plugin.seconds:.3g} s"
        result = f"{gain:.0f}x faster"
        print_row("`read --format json`", *figures, result, "at least 15x", gain >= 15)
        both = [*tshark, path], [*tshark, self.capture("modbus")]
        plugin, modbus = medians(3, *both, run=sharing_a_core)
        name, what = "Modbus/TCP", "tshark with the plugin, CPU time"
        print_ratio(what, plugin.cpu_seconds, name, modbus.cpu_seconds, "s", 1.1)
        what = "tshark with the plugin, memory"
        print_ratio(what, plugin.megabytes, name, modbus.megabytes, "MB", 1.1)

    def piped_cost(self, kind: str, packets: int) -> Cost:
        maker: Command = [self.tools / "make_capture", kind, str(packets)]
        with subprocess.Popen(maker, stdout=subprocess.PIPE) as source:
            return cost_of([self.otscope, "read", "-"], stdin=source.stdout)

    def memory(self) -> None:
        for kind, label in ("mixed", "200 connections"), ("reconnecting", "one for each command"):
            short, long = self.piped_cost(kind, PACKETS), self.piped_cost(kind, 10 * PACKETS)
            growth = long.cpu_seconds / short.cpu_seconds
            print_row(
                f"`read`, 10 million packets, {label}",
                f"{long.megabytes:.1f} MB",
                f"1 million, {short.megabytes:.1f} MB",
                f"{long.megabytes / short.megabytes:.2f}x the memory, {growth:.1f}x the time",
                "under 16 MB, flat, linear",
                long.megabytes < min(16, short.megabytes * 1.1) and growth < 12,
            )

    def framer(self) -> None:
        times: dict[str, list[float]] = {}
        for _ in range(7):
            lines = subprocess.check_output([self.tools / "framer_speed"], text=True).splitlines()
            for name, nanoseconds in (line.split("\t") for line in lines):
                times.setdefault(name, []).append(float(nanoseconds))
        clean = statistics.median(times.pop("clean"))
        worst, name = max((statistics.median(runs), name) for name, runs in times.items())
        what = f"the framer, worst of {len(times)} inputs ({name})"
        print_ratio(what, worst, "clean frames", clean, "ns a byte", 10)

    def relay(self) -> None:
        display, ours, socat = free_port(), free_port(), free_port()
        target = f"127.0.0.1:{display}"
        listen = f"TCP-LISTEN:{socat},bind=127.0.0.1,nodelay"
        with (
            serving([self.otscope, "sim", f"listen:{display}", "--dialect=iiyama"], display),
            serving([self.otscope, "relay", f"listen:{ours}", target], ours),
            serving(["socat", listen, f"TCP:{target},nodelay"], socat),
        ):
            client: Command = [self.tools / "round_trip", "100000", str(ours), str(socat)]
            figures = list(map(float, subprocess.check_output(client).split()))
        for i, name in enumerate(["median", "99th percentile"]):
            what = f"round trip through `relay`, {name}"
            print_ratio(what, figures[i], "socat", figures[2 + i], "us", 1.2)

    def check(self) -> None:
        trees = ["/usr/include", sysconfig.get_path("stdlib")]
        check: Command = [self.otscope, "check", "--fail-on=note", *trees]
        if subprocess.check_output(check):
            sys.exit("check found something in unrelated source")
        files = [path for tree in trees for path in Path(tree).rglob("*") if path.is_file()]
        contents = (path.read_bytes() for path in files)
        megabytes = sum(len(text) for text in contents if b"\0" not in text[:4096]) / 1e6
        ours, grep = medians(5, check, ["grep", "-RIciE", "0xa6|166", *trees])
        speed, beside = megabytes / ours.cpu_seconds, megabytes / grep.cpu_seconds
        print_row(
            f"`check`, {megabytes:.0f} MB of C headers and Python",
            f"{speed:.0f} MB/s",
            f"`grep -RIciE '0xa6\\|166'`, {beside:.0f} MB/s",
            f"{beside / speed:.2f}x the time",
            "at least 50 MB/s",
            speed >= 50,
        )

    def web(self) -> None:
        path = self.capture("mixed")
        timer: Command = [sys.executable, "-B", Path(__file__).with_name("page_time.py"), path]
        pages, natives = [], []
        with subprocess.Popen(
            timer, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
        ) as browser:
            assert browser.stdin and browser.stdout
            for _ in range(9):
                browser.stdin.write(b"\n")
                pages.append(float(browser.stdout.readline()))
                natives.append(cost_of([self.otscope, "read", "--summary", path]).seconds)
        ours, native = statistics.median(pages), statistics.median(natives)
        print_ratio("`otscope.html` in Chromium", ours, "`read --summary`", native, "s", 3)


def main() -> None:
    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        Path(name).chmod(0o755)  # tshark may run as another user
        bench = Bench(Path(sys.argv[1]).resolve(), Path(name))
        steps = [bench.summary, bench.text, bench.tshark, bench.memory, bench.framer, bench.relay]
        steps += [bench.check, bench.web]
        chosen = [step for step in steps if step.__name__ in sys.argv[2:] or len(sys.argv) == 2]
        if len(chosen) < len(sys.argv) - 2:
            sys.exit(__doc__)
        bench.check_capture()
        print("| what | otscope | beside | result | target | |")
        print("| --- | --- | --- | --- | --- | --- |")
        for step in chosen:
            step()


if __name__ == "__main__":
    main()
