"""Markdown tables of the commands, from the rows that `otscope commands --format json` prints."""

from typing import Any, Iterable

Json = dict[str, Any]

RULES = {
    "order": "{} <= {} <= {}",
    "date": "that day must exist",
    "tag": "a {} that plays a file or a page needs a {} above 0",
    "wall": "{} <= {} * {}",
}


def table(head: list[str], lines: Iterable[list[str]]) -> str:
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [head, ["---"] * len(head), *lines])


def dialects_of(rows: list[Json]) -> list[str]:
    return list(dict.fromkeys(row["dialect"] for row in rows))


def code_of(row: Json) -> str:
    return f"`{row['code']:02X} {row['item']:02X}`" if "item" in row else f"`{row['code']:02X}`"


def place_of(field: Json) -> str:
    if field.get("size", 1) > 1:
        return f"{field['offset']}-{field['offset'] + field['size'] - 1}"
    return f"{field['offset']} & {field['mask']:02X}" if "mask" in field else str(field["offset"])


def range_of(field: Json) -> str:
    text = f"{field['shown_min']} to {field['shown_max']}"
    if "unit" in field:
        text += field["unit"] if field["unit"] == "%" else f" {field['unit']}"
    if "step" in field:
        text += f" in steps of {field['step'] * field.get('scale', 1)}"
    if (field["min"], field["max"]) != (field["shown_min"], field["shown_max"]):
        text += f" (sent as {field['min']} to {field['max']})"
    if field["kind"] == "rows":
        text += f" (the byte is (rows - 1) * {field['radix']} + columns)"
    return text


def values_of(field: Json) -> str:
    values = [range_of(field)] if "min" in field else []
    for choice in field.get("choices", []):
        if choice.get("role") != "reserved":
            name = choice["typed"] if choice["typed"].strip("-") else choice["family"]
            mark = " (not applicable)" if choice.get("role") == "not-applicable" else ""
            values.append(f"`{choice['value']:02X}` {name}{mark}")
    return ("any of " if field["kind"] == "flags" else "") + ", ".join(values)


def field_text(field: Json) -> str:
    if field["kind"] == "fixed":
        return f"[{place_of(field)}] always `{field['usual']:02X}`"
    if field["kind"] == "unused":
        return f"[{place_of(field)}] unused"
    if field["kind"] == "text":
        return f"[{place_of(field)}...] **{field['key']}**"
    order = ", low byte first" if field.get("low_first") else ""
    return f"[{place_of(field)}{order}] **{field['key']}**: {values_of(field)}"


def layout_text(layout: Json) -> str:
    least, most = layout["size"], layout.get("max_size", layout["size"])
    two_sizes = most == least + layout.get("size_step", 1)
    sizes = str(least) if most == least else f"{least} {'or' if two_sizes else 'to'} {most}"
    fields = layout["fields"]
    if len(fields) == 1 and fields[0]["kind"] == "text" and fields[0]["offset"] == 0:
        return f"{sizes} bytes" if "notation" in fields[0] else f"text of {sizes} characters"
    lines = [field_text(field) for field in fields]
    if most != least:
        lines.append(f"{sizes} bytes")
    if "rule" in layout:
        lines.append(RULES[layout["rule"]["kind"]].format(*layout["rule"]["fields"]))
    return "<br>".join(lines)


def data_text(row: Json, rows: list[Json]) -> str:
    request = layout_text(row["request"])
    if row["op"] == "set":
        return request
    report = layout_text(row["report"])
    sets = [other for other in rows if other["op"] == "set" and other["name"] == row["name"]]
    if sets and layout_text(sets[0]["request"]) == report:
        report = "as the Set"
    return f"{request}<br>Report: {report}" if request else f"Report: {report}"


def words_of(row: Json) -> str:
    return f"{row['op']} {row['name']}" + (" (doubtful)" if row.get("doubtful") else "")


def reference(rows: list[Json]) -> str:
    """Every command of every dialect, with its data."""
    parts = []
    for dialect in dialects_of(rows):
        own = [row for row in rows if row["dialect"] == dialect]
        codes = len({row["code"] for row in own})
        lines = ([code_of(row), words_of(row), data_text(row, own)] for row in own)
        parts.append(f"## {dialect}\n\n{own[0]['displays']}: {codes} codes.\n\n")
        parts.append(table(["code", "command", "data"], lines) + "\n")
    return "".join(parts).rstrip("\n") + "\n"


def comparison(rows: list[Json]) -> str:
    """Which dialect has which setting, under which codes."""
    rows = [row for row in rows if not row.get("doubtful")]
    dialects = dialects_of(rows)
    codes = {(row["dialect"], row["name"], row["op"]): code_of(row) for row in rows}

    def cell(dialect: str, name: str) -> str:
        pair = [codes.get((dialect, name, op), "-") for op in ("get", "set")]
        return "" if pair == ["-", "-"] else " / ".join(pair)

    names = sorted({row["name"] for row in rows})
    return table(["setting", *dialects], ([n, *(cell(d, n) for d in dialects)] for n in names))
