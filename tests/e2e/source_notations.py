"""Ways in which drivers write a frame. Each has a file's name and a function of the bytes."""


def each(form, separator=""):
    return lambda data: separator.join(form % byte for byte in data)


def within(before, write, after=""):
    return lambda data: before + write(data) + after


def cast(high, low):
    return lambda data: ", ".join((high if byte > 127 else low) % byte for byte in data)


def signed(data):
    return ", ".join(str(byte - 256 * (byte > 127)) for byte in data)


def in_two(write, between):
    return lambda data: write(data[:5]) + between + write(data[5:])


C, SPACED, PACKED = each("0x%02X", ", "), each("%02X", " "), each("%02X")
ESCAPED, DECIMAL = each("\\x%02X"), each("%d", ", ")

NOTATIONS = {
    "bytes.py": within('ON = b"', each("\\x%02x"), '"'),
    "list.py": within("port.write(bytes([", C, "]))"),
    "tuple.py": within("ON = (", DECIMAL, ")  # 10 bytes"),
    "fromhex.py": within("ON = bytes.fromhex('", SPACED, "')"),
    "adjacent.py": within('ON = (\n    b"', in_two(ESCAPED, '"  # head\n    b"'), '"\n)'),
    "chr.py": within("ON = ", each("chr(%d)", " + ")),
    "pack.py": within('ON = struct.pack("10B", ', C, ")"),
    "one-a-line.py": within("ON = [\n", each("    0x%02x,  # a byte, 1 of many\n"), "]"),
    "strings.py": within("ON = [", each('"%02X"', ", "), "]"),
    "buffer.js": within("const on = Buffer.from('", each("%02x"), "', 'hex');"),
    "array.js": within("socket.write(new Uint8Array([", each("%d", ","), "]));"),
    "template.ts": within("const on: string = `", ESCAPED, "`;"),
    "joined.js": within('var on = "', in_two(SPACED, ' " +\n  "'), '";'),
    "array.c": within("static const uint8_t on[] = {", C, "};"),
    "wrapped.c": within("uint8_t on[] = {\n  ", in_two(C, ", /* head */\n  "), "\n};"),
    "define.h": within('#define ON "', ESCAPED, '"'),
    "chars.c": within("char on[] = {", each("'\\x%02x'", ", "), "};"),
    "octal.c": within('write(fd, "', each("\\%03o"), '", 10);'),
    "calls.ino": each("Serial.write(0x%02X);\n"),
    "stores.cs": lambda data: "".join(f"f[{n}] = 0x{b:02X};\n" for n, b in enumerate(data)),
    "remarks.c": within("char on[] = {", each("0x%02X /* 1 */", ", "), "};"),
    "continued.ps1": within("$on = @(", in_two(C, ", `\n  "), ")"),
    "values.xml": each('<byte value="0x%02X"/>\n'),
    "new.cs": within("var on = new byte[] { ", C, " };"),
    "unicode.cs": within('const string On = "', each("\\u%04X"), '";'),
    "dashes.cs": within('Send("', each("%02X", "-"), '");'),
    "casts.java": within("byte[] on = {", cast("(byte) 0x%02X", "0x%02X"), "};"),
    "signed.java": within("byte[] on = {", signed, "};"),
    "bytes.kt": within("val on = byteArrayOf(", cast("0x%02X.toByte()", "0x%02X"), ")"),
    "slice.go": within("on := []byte{", each("0x%02x", ", "), "}"),
    "char.lua": within("local on = string.char(", C, ")"),
    "decimal.lua": within('local on = "', each("\\%03d"), '"'),
    "escaped.lua": within('Commands["on"] = "', ESCAPED, '" -- power'),
    "bare.ps1": within("[byte[]]$on = ", each("0x%02X", ",")),
    "array.ps1": within("$port.Write([byte[]]@(", C, "), 0, 10)"),
    "chars.ps1": within("$on = ", each("[char]0x%02X", " + ")),
    "printf.sh": within("printf '", ESCAPED, "' > /dev/ttyUSB0"),
    "echo.sh": within('echo -ne "', each("\\0%03o"), '" | nc 192.0.2.7 5000'),
    "doubled.sh": within('ON="', each("\\\\x%02x"), '"'),
    "dollar.sh": within("ON=$'", ESCAPED, "'"),
    "xxd.sh": within("echo ", each("%02x"), " | xxd -r -p > /dev/ttyS0"),
    "flow.yaml": within("on_press:\n  - uart.write: [", C, "]"),
    "block.yaml": within("data:\n", each("  - 0x%02X\n"), "next: 1"),
    "plain.yaml": within("power_on: ", SPACED, "\nport: 5000"),
    "list.json": within('{"on": [', DECIMAL, '], "port": 5000}'),
    "floats.json": within("[", each("%d.0", ", "), "]"),
    "pretty.json": within('{\n  "on": [\n    ', each("%d", ",\n    "), "\n  ]\n}"),
    "escaped.json": within('{"on": "', each("\\\\x%02X"), '"}'),
    "flows.json": within('[{"func": "msg.payload = Buffer.from([', C, ']);\\nreturn msg;"}]'),
    "element.xml": within('<command name="on">', SPACED, "</command>"),
    "attribute.xml": within('<command data="', each("%%%02X"), '"/>'),
    "items.xml": within("<on>\n", each("  <b>%d</b>\n"), "</on>"),
    "code.md": within("Send `", SPACED, "` to switch it on."),
    "cells.md": within("| 1 | on | ", each("%02X", " | "), " |"),
    "fenced.md": within("```\n", SPACED, "\n```"),
    "prose.md": within("# 2 Power\nSend ", each("%02Xh", " "), " and wait 10 s."),
    "string.axs": within('SEND_STRING dvDisplay, "', each("$%02X", ","), '"'),
    "array.axi": within("CHAR ON[] = {", each("$%02X", ", "), "}"),
    "string.usp": within('tx$ = "', ESCAPED, '";'),
    "chr.usp": within("tx$ = ", each("CHR(0x%02X)", " + "), ";"),
    "serial.smw": within("[\nP1=", ESCAPED, "\n]"),
    "bytes.vb": within("Dim powerOn As Byte() = {", each("&H%02X", ", "), "}"),
    "chr.php": within("$on = ", each("chr(0x%02X)", " . "), ";"),
    "colons.txt": within("on  ", each("%02x", ":")),
    "braces.txt": within("on  ", each("{%02X}")),
    "sender.ini": within("on=", each("\\%02x")),
    "row.csv": within("name,bytes,wait\non,", PACKED, ",500"),
}
