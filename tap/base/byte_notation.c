// The notations that have a name, and the digits of a byte in any of them.
#include "base/byte_notation.h"

static const byte_notation NOTATIONS[] = {
    {"hex", "", "", " ", "", DIGITS_UPPER_HEX},
    {"compact", "", "", "", "", DIGITS_UPPER_HEX},
    {"c", "{", "0x", ", ", "}", DIGITS_UPPER_HEX},
    {"crestron", "", "\\x", "", "", DIGITS_UPPER_HEX},
    {"amx", "\"", "$", ",", "\"", DIGITS_UPPER_HEX},
    {"python", "b\"", "\\x", "", "\"", DIGITS_LOWER_HEX},
    {"lua", "\"", "\\x", "", "\"", DIGITS_UPPER_HEX},
    {"percent", "", "%", "", "", DIGITS_UPPER_HEX},
    {"decimal", "", "", ", ", "", DIGITS_DECIMAL},
};

const byte_notation *byte_notation_at(size_t index) {
    return index < sizeof NOTATIONS / sizeof *NOTATIONS ? &NOTATIONS[index] : NULL;
}

void write_byte_digits(writer *out, byte_digits digits, uint8_t byte) {
    switch (digits) {
    case DIGITS_UPPER_HEX:
        write_spaced_hex(out, &byte, 1);
        break;
    case DIGITS_LOWER_HEX:
        write_hex(out, &byte, 1);
        break;
    case DIGITS_DECIMAL:
        write_number(out, byte);
        break;
    case DIGITS_SIGNED:
        write_format(out, "%d", byte > INT8_MAX ? byte - 256 : byte);
        break;
    case DIGITS_PADDED_DECIMAL:
        write_digits(out, byte, 3);
        break;
    case DIGITS_OCTAL:
        write_format(out, "%03o", byte);
        break;
    }
}

void write_in_notation(writer *out, const byte_notation *notation, const uint8_t *bytes,
                       size_t size) {
    write_string(out, notation->opening);
    for (size_t i = 0; i < size; i++) {
        write_string(out, i > 0 ? notation->separator : "");
        write_string(out, notation->prefix);
        write_byte_digits(out, notation->digits, bytes[i]);
    }
    write_string(out, notation->closing);
}
