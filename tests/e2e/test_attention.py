"""What needs attention: a simulated fleet, and one display in each situation that could mislead."""

import csv
import io

import pytest
from fleet import DAY, HOUR, MIDNIGHT, MINUTE, make_fleet, mistakes
from program import otscope, summary
from wire import ACK, RST, SYN, Capture, step_bytes

ON, OFF = "> 19: | < 19: 02", "> 19: | < 19: 01"
SWITCH_ON, SWITCH_OFF = "> 18: 02 | < 00: 00", "> 18: 01 | < 00: 00"
SILENT, REFUSED = "> 19:", "< 00: 03"


@pytest.fixture(autouse=True)
def in_utc(monkeypatch):
    monkeypatch.setenv("TZ", "UTC")


class Site(Capture):
    """One display, polled over a new connection each time. Times count from midnight."""

    def __init__(self, start=0):
        super().__init__()
        self.now = MIDNIGHT + start

    def poll(self, steps, times=1, every=MINUTE, display="192.0.2.7"):
        for _ in range(int(times)):
            due = self.now + every
            line = self.connect(display, handshake=steps not in ("closed", "gone"))
            if steps in ("closed", "gone"):
                line.send(">", flags=SYN)
                if steps == "closed":
                    line.send("<", flags=RST | ACK)
            else:
                line.play(steps)
                line.close()
            self.now = due
        return self

    def until(self, time, steps, every=10 * MINUTE):
        return self.poll(steps, round((MIDNIGHT + time - self.now) / every), every)

    def listed(self, folder, *options):
        """Each as (kind, start, end), to the minute."""
        self.path = self.save(folder / "site.pcap")
        self.items = summary(self.path, *options)["attention"]
        return [
            (a["kind"], *(round((a[key] - MIDNIGHT) / MINUTE) for key in ("start", "end")))
            for a in self.items
        ]


@pytest.mark.parametrize("seed", [20, 30])
def test_a_fleet_has_its_planted_problems_listed_and_no_others(tmp_path, seed):
    capture, planted = make_fleet(seed)
    (tmp_path / "fleet.pcap").write_bytes(capture)
    attention = summary(tmp_path / "fleet.pcap")["attention"]
    (tmp_path / "fleet.pcap").unlink()
    assert mistakes(attention, planted) == []
    kinds = [item["kind"].replace("silent", "unreachable") for item in attention]
    order = ["unreachable", "refusing", "unreliable", "slowing", "replaced"]
    assert kinds == sorted(kinds, key=order.index)


@pytest.mark.parametrize("how", ["closed", "gone"])
def test_a_display_that_never_connects_is_listed_everywhere(tmp_path, how):
    site = Site().poll(ON, display="192.0.2.6", every=1).poll(how, 4, every=5)
    site.poll(ON, display="192.0.2.6")
    assert [kind for kind, _, _ in site.listed(tmp_path)] == ["unreachable"]
    assert (site.items[0]["address"], site.items[0]["monitor"]) == ("192.0.2.7", None)
    text = otscope("read", "--summary", site.path).stdout
    assert "1 of 2 displays needs attention\n  unreachable  192.0.2.7, from" in text
    assert "4 connection-refused" in text
    table = otscope("read", "--summary", "--format=csv", site.path).stdout
    rows = {row["address"]: row for row in csv.DictReader(io.StringIO(table))}
    assert rows["192.0.2.7"]["findings"] == "connection-refused=4"
    assert [row["attention"] for row in rows.values()] == ["", "unreachable", ""]
    page = otscope("report", site.path).stdout
    overview = page[page.index("class=overview") :]
    assert overview.index("192.0.2.7") < overview.index("192.0.2.6")


def test_refused_connections_count_for_each_display_at_the_address(tmp_path):
    site = Site().poll(f"{ON} | > 2@19: | < 2@19: 02", 30).poll("> 9@19:").poll("closed", 10)
    assert site.poll(ON).listed(tmp_path) == [("unreachable", 31, 40)] * 2
    displays = summary(site.path)["displays"]
    assert [one["findings"].get("connection-refused") for one in displays] == [10, 10, None]


def test_a_scan_of_the_network_finds_no_displays(tmp_path):
    site = Site()
    for host in range(10, 60):
        site.poll("closed", 2, every=1, display=f"192.0.2.{host}")
    assert site.listed(tmp_path) == []


def test_a_second_client_that_is_turned_away_is_no_outage(tmp_path):
    site = Site()
    first = site.connect()
    for _ in range(5):
        first.play(ON)
        site.poll("closed", 30, every=10)
    first.play(ON)
    assert site.listed(tmp_path) == []


@pytest.mark.parametrize("steps", [SILENT, "> 19: | wait 1"])
def test_silence_is_seen_whether_or_not_the_controller_waits(tmp_path, steps):
    site = Site().poll(ON, 60).poll(steps, 5).poll(ON, 60).poll(steps, 2).poll(ON, 60)
    assert site.listed(tmp_path) == [("silent", 60, 64)]


def test_a_short_capture_has_short_problems(tmp_path):
    site = Site().poll(ON, 20, every=1).poll(SILENT, 12, every=1).poll(ON, 20, every=1)
    assert [kind for kind, _, _ in site.listed(tmp_path)] == ["silent"]


def test_one_direction_alone_shows_no_silence(tmp_path):
    site = Site()
    line = site.connect(handshake=False)
    for _ in range(20):
        line.send(">", step_bytes(">", "19:"), after=MINUTE)
    assert site.listed(tmp_path) == []


@pytest.mark.parametrize("night", ["closed", "gone", SILENT, f"{OFF} | > AD: | {REFUSED}"])
@pytest.mark.parametrize("switch", [SWITCH_OFF, "> 0@18: 01", "> 18: 01"])
def test_standby_is_no_problem(tmp_path, night, switch):
    site = Site().until(7 * HOUR, night).poll(SWITCH_ON, every=5).poll(SILENT, 12, every=5)
    site.until(22 * HOUR, ON).poll(switch).until(DAY, night)
    assert site.listed(tmp_path) == []


def test_a_display_that_answers_in_standby_must_go_on_doing_so(tmp_path):
    site = Site().poll(SWITCH_OFF).poll(OFF, 59).poll("closed", 30).poll(OFF, 30)
    assert site.listed(tmp_path) == [("unreachable", 60, 89)]


def test_a_display_that_does_not_wake_is_listed_from_when_it_was_told_to(tmp_path):
    site = Site().poll(ON, 59).poll(SWITCH_OFF).poll(SILENT, 120).poll("> 18: 02").poll(SILENT, 30)
    assert site.listed(tmp_path) == [("silent", 180, 209)] and site.items[0]["ongoing"]


def test_a_display_that_stays_in_standby_after_the_others_is_listed(tmp_path):
    site = Site()
    for hour in range(30):
        for host in range(4):
            awake = {0: SWITCH_OFF, 8: SWITCH_ON}.get(hour, ON if hour > 8 else "closed")
            steps = awake if host > 0 or hour == 0 else "closed"
            site.poll(steps, every=HOUR / 4, display=f"192.0.2.{10 + host}")
    assert site.listed(tmp_path) == [("unreachable", 60, 29 * 60)]


def test_a_schedule_of_its_own_is_no_problem_but_an_outage_beside_it_is(tmp_path):
    site = Site(start=12 * HOUR)
    for day in range(25):
        if day == 20:
            site.until(day * DAY + 14 * HOUR, ON).until(day * DAY + 16 * HOUR, "closed")
        site.until(day * DAY + 22 * HOUR, ON).until(day * DAY + 30 * HOUR, "closed")
    start = 20 * 24 * 60 + 14 * 60
    assert site.poll(ON).listed(tmp_path) == [("unreachable", start, start + 110)]


def test_many_outages_take_bounded_room_and_none_is_lost(tmp_path):
    site = Site()
    for _ in range(40):
        site.poll(ON, 20).poll("closed", 40, every=15)
    listed = site.poll(ON).listed(tmp_path)
    assert len(listed) == 16 and listed[0] == ("unreachable", 15 * 30 + 20, 40 * 30)
    assert "also cover 24 later problems" in site.items[0]["text"]


def test_a_refused_value_is_told_from_an_accepted_one(tmp_path):
    good, bad = "> AC: 0D 00 00 00 | < 00: 00", f"> AC: 0F 00 00 00 | {REFUSED}"
    site = Site().poll(good, 30).poll(f"{good} | {bad}", 6).poll(good, 30)
    assert site.listed(tmp_path) == [("refusing", 30, 35)]
    assert '"Set input source: HDMI 3" 6 times in a row' in site.items[0]["text"]


def test_a_command_that_is_refused_with_any_value_is_listed_once(tmp_path):
    site = Site().poll(ON, 30)
    for level in [*range(40), *[7] * 10]:
        site.poll(f"> 44: {level:02X} {level:02X} | {REFUSED}")
    assert site.listed(tmp_path) == [("refusing", 30, 79)]
    assert '"Set volume" with several values 50 times' in site.items[0]["text"]


def test_a_log_with_no_clock_has_record_numbers_for_times():
    refusal = step_bytes(">", "AD:") + step_bytes("<", "00: 03")
    (item,) = summary("-", stdin=refusal * 8)["attention"]
    assert (item["kind"], item["start"], item["end"], item["n"]) == ("refusing", None, None, 1)
    assert "from #1 to #15" in otscope("read", "--summary", "-", stdin=refusal * 8).stdout


def answer_after(ms):
    return f"> 19: | wait {ms / 1000 - 0.02} | < 19: 02"


def test_a_slow_rise_is_found_and_a_hiccup_or_a_slow_command_is_not(tmp_path):
    site = Site().poll(answer_after(25), 100, every=10).poll(answer_after(400), 12, every=10)
    site.poll(f"{answer_after(25)} | > 45: | wait 0.3 | < 45: 10 10", 1400, every=10)
    assert site.listed(tmp_path) == []
    for step in range(600):
        site.poll(answer_after(25 + step / 10))
    ((kind, start, end),) = site.listed(tmp_path)
    assert kind == "slowing" and 252 <= start <= 252 + 60 and end >= 252 + 595


def label(code, text):
    return f"> {code} | < {code[:3]} {text.encode().hex(' ')}"


def test_a_new_model_or_serial_number_is_a_replacement(tmp_path):
    first, second = label("A1: 00", "LH4354UHS-B1AG"), label("A1: 00", "LH5554UHS-B1AG")
    site = Site().poll(first, 5).poll(label("A1: 00", "V1.00")).poll(first, 4)
    assert site.listed(tmp_path) == []
    assert site.poll(second).listed(tmp_path) == [("replaced", 9, 10)]
    assert "from LH4354UHS-B1AG to LH5554UHS-B1AG" in site.items[0]["text"]
    site.poll(label("15:", "1" * 14), 2).poll(label("15:", "2" * 14), 2)
    assert site.listed(tmp_path) == [("replaced", 9, 10), ("replaced", 12, 13)]


@pytest.mark.parametrize("after", [1, 12])
def test_a_model_of_another_family_is_one_replacement_from_its_first_report(tmp_path, after):
    site = Site().poll(label("A1: 00", "LH4354UHS-B1AG"), 10, every=HOUR)
    site.poll(label("A2: 01", "QX-55"), after, every=HOUR)
    assert site.listed(tmp_path) == [("replaced", 540, 600)]
    assert "from LH4354UHS-B1AG to QX-55" in site.items[0]["text"]


def test_the_filters_do_not_change_how_a_display_is_judged(tmp_path):
    site = Site().poll(ON, 60).poll(SILENT, 10).poll(ON, 50).poll(SWITCH_OFF).poll("closed", 120)
    silent = [("silent", 60, 69)]
    for options, expected in [
        ("--finding connection-refused", silent),
        ("--since 2026-03-01T01:05", silent),
        ("--since 2026-03-01T02:30", []),
        ("--until 2026-03-01T00:59", []),
        ("--address 192.0.2.7 --monitor 1", silent),
        ("--address 192.0.2.70", []),
        ("--monitor 2", []),
    ]:
        assert site.listed(tmp_path, *options.split()) == expected, options


def test_times_carry_their_date_when_the_input_spans_days(tmp_path):
    site = Site(start=DAY - 30 * MINUTE).poll(ON, 20).poll("> 19: | wait 1", 20).poll(ON)
    site.listed(tmp_path)
    text = otscope("read", site.path).stdout
    assert "from 2026-03-01 23:50:00 to 2026-03-02 00:09:00" in text
    assert "first at #42 (2026-03-01 23:50:00." in text
    assert " 2026-03-02 00:10:00.023  192.0.2.7" in text
    assert "<td>2026-03-01 23:30:00.023<td>" in otscope("report", site.path).stdout


def test_it_says_so_when_there_are_too_many_addresses(tmp_path):
    site = Site()
    for n in range(16385):
        site.poll("closed", every=1, display=f"10.0.{n // 250}.{n % 250 + 1}")
    site.listed(tmp_path)
    assert "more than 16384" in otscope("read", "--summary", site.path).stderr
    assert "too many displays or addresses" in otscope("report", site.path).stdout
