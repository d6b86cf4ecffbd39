// Bytes as drivers, manuals and forums write them.
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "input/pasted.h"
#include "support/unit.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define POWER_OFF "A6 01 00 00 00 04 01 18 01 BB"
#define DONE "21 01 00 00 04 01 00 00 25"

static void assert_reads(const char *text, number_base base, const char *hex) {
    uint8_t expected[128];
    const size_t size = from_hex(hex, expected, sizeof expected);
    pasted_bytes result;
    if (!pasted_parse(&text, 1, base, &result)) {
        fail_msg("%s: %s", text, result.error);
    }
    if (result.size != size || memcmp(result.bytes, expected, size) != 0) {
        fail_msg("%s: read as %zu other bytes", text, result.size);
    }
    free(result.bytes);
}

static void assert_refused(const char *text, number_base base, const char *cause) {
    pasted_bytes result;
    if (pasted_parse(&text, 1, base, &result) || strstr(result.error, cause) == NULL) {
        fail_msg("%s: %zu bytes, \"%s\"", text, result.size, result.error);
    }
    assert_null(result.bytes);
}

static const char *const power_off[] = {
    POWER_OFF,
    "A6010000000401 1801BB",
    "A601 0000 0004 0118 01BB",
    "A6:01:00:00:00:04:01:18:01:BB",
    "A6-01-00-00-00-04-01-18-01-BB",
    "A6.01.00.00.00.04.01.18.01.BB",
    "A6;01;00;00;00;04;01;18;01;BB",
    "A6 1 0 0 0 4 1 18 1 BB",
    "A6 01 00 00 00 | 04 | 01 18 [01] BB",
    "{0xA6, 0x01, 0x00, 0x00, 0x00, 0x04, 0x01, 0x18, 0x01, 0xBB}",
    "(0xA6, 1, 0, 0, 0, 4, 1, 24, 1, 0xBB)",
    "0xA60x010x000x000x000x040x010x180x010xBB",
    "0xA60100000004011801BB",
    "\\xA6\\x01\\x00\\x00\\x00\\x04\\x01\\x18\\x01\\xBB",
    "\\xA6,\\x01,\\x00,\\x00,\\x00,\\x04,\\x01,\\x18,\\x01,\\xBB",
    "\"\\xA6\\x01\\x00\\x00\\x00\" \"\\x04\\x01\\x18\\x01\\xBB\"",
    "xA6x01x00x00x00x04x01x18x01xBB",
    "\"\\246\\1\\0\\0\\0\\4\\1\\30\\1\\273\"",
    "\"\\166\\1\\0\\0\\0\\4\\1\\24\\1\\187\"",
    "$A6,$01,$00,$00,$00,$04,$01,$18,$01,$BB",
    "\"$A6,1,0,0,0,4,1,24,1,$BB\"",
    "[166,1,0,0,0,4,1,24,1,187]",
    "166 001 000 000 000 004 001 024 001 187",
    "[-90, 1, 0, 0, 0, 4, 1, 24, 1, -69]",
    "%A6%01%00%00%00%04%01%18%01%BB",
    "A6h 01h 00h 00h 00h 04h 01h 18h 01h 0BBh",
    "&HA6, &H1, &H0, &H0, &H0, &H4, &H1, &H18, &H1, &HBB",
    "{A6}{01}{00}{00}{00}{04}{01}{18}{01}{BB}",
    "[A6][01][00][00][00][04][01][18][01][BB]",
    "{(byte)0xA6, 1, 0, 0, 0, 4, 1, 0x18, 1, (byte)0xBB}",
    "[0xA6u8, 0x01, 0, 0, 0, 4, 1, 0x18_u8, 1, 0xBBUL]",
    "[166u8, 1, 0, 0, 0, 4, 1, 24, 1, 187uy]",
    "byteArrayOf(0xA6.toByte(), 1, 0, 0, 0, 4, 1, 0x18, 1, 0xBB.toByte())",
    "\\A6\\01\\00\\00\\00\\04\\01\\18\\01\\BB",
    "chr(166)+chr(1)+chr(0)+chr(0)+chr(0)+chr(4)+chr(1)+chr(24)+chr(1)+chr(187)",
    "A6 01 00 00\n00 04 01\n18\n01 BB",
    "0xA6, // header\n0x01, /* id\n 21 */ 0, 0, 0,\n4, 1, 24, 1, # off\n0xBB",
};

TEST(every_notation_in_either_case) {
    for (size_t i = 0; i < COUNT(power_off); i++) {
        char lower[256] = "";
        for (size_t at = 0; power_off[i][at] != '\0'; at++) {
            lower[at] = (char)tolower(power_off[i][at]);
        }
        assert_reads(power_off[i], NUMBER_BASE_AUTO, POWER_OFF);
        assert_reads(lower, NUMBER_BASE_AUTO, POWER_OFF);
    }
}

TEST(labels_and_remarks_are_no_bytes) {
    static const char *const around[][2] = {
        {"Power off: ", ""},        {"Power off ", " (tested)"},
        {"Volume 50: ", ""},        {"HDMI 2 = ", ";"},
        {"AC: ", " // 21 01"},      {"Add ", " # A6"},
        {"Face: ", " fade out"},    {"1. ", ""},
        {"12) ", " - 2 times"},     {"Cmd #10: ", " ; 50 ms"},
        {"cmd[10] = ", ""},         {"Don't send ", " it's off"},
        {"10:17:12.120 TX ", ""},   {"0.125 > ", ""},
        {"to 192.0.2.7:5000 ", ""}, {"Title 2026-12-21\n\nBaud: 9600\n", "\nSee page 12."},
        {"| Off | `", "` | 2 |"},
    };
    for (size_t i = 0; i < COUNT(around); i++) {
        for (size_t j = 0; j < COUNT(power_off); j++) {
            char text[512];
            snprintf(text, sizeof text, "%s%s%s", around[i][0], power_off[j], around[i][1]);
            if (strchr(power_off[j], '\n') == NULL) {
                assert_reads(text, NUMBER_BASE_AUTO, POWER_OFF);
            }
        }
    }
}

TEST(source_code_and_logs) {
    static const char *const cases[][2] = {
        {"b'!\\x01\\x00\\x00\\x04\\x01\\x00\\x00%'", DONE},
        {"b!\\x01\\x00\\x00\\x04\\x01\\x00\\x00%", DONE},
        {"\"got b'!\\x01\\x00\\x00\\x04\\x01\\x00\\x00%'\"", DONE},
        {"b'\\xa6\\x01\\r\\n\\t\\\\\\'#// '", "A6 01 0D 0A 09 5C 27 23 2F 2F 20"},
        {"bytes.fromhex('a60100000004011801bb')", POWER_OFF},
        {"\xE2\x80\x9C"
         "0\xC3\x97"
         "A6\xE2\x80\x93"
         "01\xE2\x80\x8B 00 00\xE2\x80\x9D",
         "A6 01 00 00"},
        {"<Buffer a6 01 00 00 00 04 01 18 01 bb>", POWER_OFF},
        {"SEND_STRING dv2,\"$21,1,0,0,5,1,$A1,'LH',$81\"", "21 01 00 00 05 01 A1 4C 48 81"},
        {"uint8_t off[10] = {\n 0xA6, 0x01, 0, 0, 0,\n 4, 1, 24, 1, 187};", POWER_OFF},
        {"off = [166,\n 1, 0, 0, 0, 4, 1, 24, 1, 187]", POWER_OFF},
        {"!\\01\\00\\00\\04\\01\\00\\00%", DONE},
        {"$A6$01$00$00$00$03$01E$E0", "A6 01 00 00 00 03 01 45 E0"},
        {"String From [5001:1:1]-[!$01$00$00$04$01$00$00%]", DONE},
        {"Volume 50 " POWER_OFF, POWER_OFF},
        {POWER_OFF " 50 percent", POWER_OFF},
        {"Off: " POWER_OFF ", reply 1: " DONE, POWER_OFF " " DONE},
        {"00000000: a601 0000 0004 0118 01bb                 ..........", POWER_OFF},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_reads(cases[i][0], NUMBER_BASE_AUTO, cases[i][1]);
    }
}

TEST(faults_of_the_frame_are_kept_for_the_decoder) {
    static const char *const frames[] = {
        "FF " POWER_OFF,    "00 " POWER_OFF,
        POWER_OFF " 0D 0A", POWER_OFF " 00",
        "A6 01 00",         "01 00 00 00 03 01 19 1A",
        "05 01 A2 00 A6",   "21 01 00 00 04 01 00 00 26",
    };
    for (size_t i = 0; i < COUNT(frames); i++) {
        char labelled[128];
        snprintf(labelled, sizeof labelled, "Try 2: %s", frames[i]);
        assert_reads(frames[i], NUMBER_BASE_AUTO, frames[i]);
        assert_reads(labelled, NUMBER_BASE_AUTO, frames[i]);
    }
    assert_reads("33 1 0 0 5 1 67 85 25 43 0", NUMBER_BASE_AUTO,
                 "21 01 00 00 05 01 43 55 19 2B 00");
    // The author meant hex, but the compiler sends decimal.
    assert_reads("$A6,1,0,0,0,4,1,18,1,$BB", NUMBER_BASE_AUTO, "A6 01 00 00 00 04 01 12 01 BB");
}

TEST(the_checksum_decides_between_hex_and_decimal) {
    assert_reads(DONE, NUMBER_BASE_AUTO, DONE);
    assert_reads("33 01 00 00 04 01 00 00 37", NUMBER_BASE_AUTO, DONE);
    assert_reads("33\n1\n0\n0\n4\n1\n0\n0\n37", NUMBER_BASE_AUTO, DONE);
    assert_reads("21:01:00:00\n04:01\n00:00:25", NUMBER_BASE_AUTO, DONE);
    assert_reads("0x21 01 00 00 04 01 00 00 25", NUMBER_BASE_AUTO, DONE);
    assert_reads(POWER_OFF "\n[33,1,0,0,4,1,0,0,37]\n" DONE, NUMBER_BASE_AUTO,
                 POWER_OFF " " DONE " " DONE);
    assert_refused("10 20 30", NUMBER_BASE_AUTO, "--base hex or --base decimal");
    assert_reads("10 20 30", NUMBER_BASE_HEX, "10 20 30");
    assert_reads("10 20 30", NUMBER_BASE_DECIMAL, "0A 14 1E");
    assert_refused(POWER_OFF, NUMBER_BASE_DECIMAL, "\"A6\" is not a decimal byte");
    assert_refused("166 1 0", NUMBER_BASE_HEX, "\"166\"");
}

TEST(slips_are_named_and_never_skipped) {
    static const char *const cases[][2] = {
        {"A6 01 00 0O 00 04 01 18 01 BB", "\"0O\" is not a byte"},
        {"A6 01 00 00 00 04 01 18 01 BG", "\"BG\""},
        {"AG 01 00 00 00 04 01 18 01 BB", "\"AG\""},
        {"0xAG 0x01 0x00 0x00 0x00 0x04 0x01 0x18 0x01 0xBB", "\"0xAG\""},
        {"A6 ID 00 00 00 04 01 18 01 BB", "\"ID\""},
        {"A6 01 00 00 00 04 01 18 XX BB", "\"XX\""},
        {"A6 01 00 00 00 04 01 18 state BB", "\"state\""},
        {"[0xA6, 1, 0, 0, 0, 4, 1, 0x18, 1, checksum]", "\"checksum\""},
        {"A6O100000004011801BB", "is not a byte"},
        {"A6010000004011801BB", "odd number of hex digits"},
        {"Off: A6010000004011801BB", "odd number of hex digits"},
        {"A6 01 00 00 000 04 01 18 01 BB", "\"000\""},
        {"[166,1,0,0,0,4,1,24,1,287]", "\"287\" is not a byte"},
        {"A6 01 00 00 00 ... 01 BB", "left out"},
        {"'\\xA6\\x01\\q'", "unknown escape"},
        {"'\xC2\xA6\\x01'", "not ASCII"},
        {"power on", "no bytes"},
        {"", "no bytes"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_refused(cases[i][0], NUMBER_BASE_AUTO, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_notation_in_either_case),
        cmocka_unit_test(labels_and_remarks_are_no_bytes),
        cmocka_unit_test(source_code_and_logs),
        cmocka_unit_test(faults_of_the_frame_are_kept_for_the_decoder),
        cmocka_unit_test(the_checksum_decides_between_hex_and_decimal),
        cmocka_unit_test(slips_are_named_and_never_skipped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
