// The codes of sicp.dialect and sicp-old.dialect, by the sizes of their data.
#include "core/frame/sicp_codes.h"

static const struct {
    otsc_direction kind;
    uint8_t least;
    uint8_t most;
    const char *codes;
} rows[] = {
    {OTSC_COMMAND, 0, 0,
     "\x12\x15\x16\x19\x1B\x1D\x1F\x23\x25\x27\x29\x2B\x2D\x2F\x31\x33\x35\x37"
     "\x39\x3B\x3D\x3F\x43\x45\x46\x48\x4A\x4D\x4E\x51\x53\x55\x58\x59\x5D\x62"
     "\x63\x65\x6A\x6C\x6E\x71\x74\x76\x78\x7A\x85\x87\x89\x8B\x8D\x8F\x91\x93"
     "\x95\x9A\x9C\x9E\xA4\xA6\xA7\xAD\xAF\xB1\xB3\xB6\xB7\xBA\xBC\xBE\xC1\xC6"
     "\xD1\xD3\xDE\xF2\xF4"},
    {OTSC_COMMAND, 0, 1, "\x56\x5E\x67"},
    {OTSC_COMMAND, 0, 6, "\x73"},
    {OTSC_COMMAND, 1, 1,
     "\x0F\x11\x18\x1E\x20\x24\x26\x28\x2A\x2C\x2E\x30\x34\x3A\x3E\x47\x49\x4C"
     "\x4F\x50\x52\x54\x57\x5B\x5C\x60\x61\x64\x66\x69\x6B\x6D\x6F\x72\x75\x77"
     "\x79\x7B\x88\x8A\x8C\x8E\x92\x94\x9B\x9D\xA1\xA2\xA3\xA8\xAE\xB2\xB4\xBD"
     "\xBF\xC3\xC7\xD0\xD2\xDD\xF1\xFD"},
    {OTSC_COMMAND, 1, 2, "\x1A\x1C\x41\x44\x5F\x68\x82"},
    {OTSC_COMMAND, 1, 17, "\xA5"},
    {OTSC_COMMAND, 2, 2, "\x40\x42\x70\x86\xBB\xC0\xC2\xFB\xFE"},
    {OTSC_COMMAND, 2, 4, "\x84"},
    {OTSC_COMMAND, 3, 3, "\x9F\xB8\xB9"},
    {OTSC_COMMAND, 4, 4, "\x22\x38\x3C\x96\xAC\xF3"},
    {OTSC_COMMAND, 6, 6, "\x36"},
    {OTSC_COMMAND, 7, 7, "\x17\x32"},
    {OTSC_COMMAND, 7, 8, "\x5A"},
    {OTSC_COMMAND, 11, 11, "\x4B\xFC"},
    {OTSC_COMMAND, 15, 15, "\x81"},
    {OTSC_REPLY, 1, 1,
     "\x12\x19\x1F\x25\x27\x29\x2B\x2D\x31\x35\x3B\x3F\x46\x48\x4E\x51\x53\x55"
     "\x59\x5D\x62\x63\x65\x6A\x6C\x6E\x71\x74\x76\x78\x7A\x89\x8B\x8D\x8F\x91"
     "\x93\x9A\x9C\xA4\xA7\xAF\xB1\xB3\xBC\xBE\xC6\xD1\xD3\xDE\xF2"},
    {OTSC_REPLY, 1, 2, "\x1B\x1D\x2F\x45\x5E\x67"},
    {OTSC_REPLY, 1, 17, "\xA6"},
    {OTSC_REPLY, 1, 36, "\xA1\xA2"},
    {OTSC_REPLY, 2, 2, "\x0F\x43\x4D\x87\xBA\xC1"},
    {OTSC_REPLY, 2, 4, "\x85\xAD"},
    {OTSC_REPLY, 3, 3, "\x9E\xB6\xB7"},
    {OTSC_REPLY, 4, 4, "\x23\x39\x3D\x95\xF4"},
    {OTSC_REPLY, 6, 6, "\x37"},
    {OTSC_REPLY, 7, 7, "\x16\x33"},
    {OTSC_REPLY, 7, 8, "\x5B"},
    {OTSC_REPLY, 11, 11, "\x4A\xFD"},
    {OTSC_REPLY, 14, 14, "\x15"},
    {OTSC_REPLY, 14, 15, "\x82"},
};

enum { ROW_COUNT = sizeof rows / sizeof rows[0] };

static bool is_in_row(size_t row, uint8_t code) {
    return code != OTSC_STATUS_CODE && strchr(rows[row].codes, code) != NULL;
}

bool otsc_sicp_has_code(uint8_t code) {
    size_t row = 0;
    while (row < ROW_COUNT && !is_in_row(row, code)) {
        row++;
    }
    return row < ROW_COUNT;
}

bool otsc_sicp_code_fits(otsc_direction kind, uint8_t code, size_t data_size) {
    for (size_t row = 0; row < ROW_COUNT; row++) {
        if (rows[row].kind == kind && data_size >= rows[row].least && data_size <= rows[row].most &&
            is_in_row(row, code)) {
            return true;
        }
    }
    return false;
}
