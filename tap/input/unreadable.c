// Names the formats that we do not read. Many hold our frames in the open, and would pass for raw
// bytes with much junk.
#include "input/unreadable.h"

#include <string.h>

#include "base/string_tools.h"
#include "core/frame/frame_check.h"
#include "platform/process.h"
#include "stream/bytes.h"

enum { SEARCHED = 4096, PATH_SHOWN_MAX = 200 };

#define BYTES(text)                                                                                \
    { text, sizeof(text) - 1 }

typedef struct {
    const char *at;
    size_t size;
} signature;

// In what the user is told, `@` stands for the file.
#define TO_PCAPNG "; convert it with: editcap -F pcapng @ @.pcapng"
// Where each packet names its own link type, editcap has to be told one.
#define TO_ETHERNET "; convert it with: editcap -F pcapng -T ether @ @.pcapng"
#define UNPACK_WITH(program) "; read it with: " program " @ | otscope read -"
#define ZIP BYTES("PK\x03\x04")
#define SAVE_AS_CSV "; save the sheet as CSV"
#define EXPORT_TABLE "; add an Async Serial analyzer in Logic, and export its table as CSV"

// The first row that fits is taken.
static const struct {
    signature start;
    signature early; // somewhere in the first bytes
    const char *what;
} SIGNED[] = {
    {BYTES("\x28\xB5\x2F\xFD"), .what = "compressed with zstd" UNPACK_WITH("zstdcat")},
    {BYTES("\x50\x2A\x4D\x18"), .what = "compressed with zstd" UNPACK_WITH("zstdcat")},
    {BYTES("\x04\x22\x4D\x18"), .what = "compressed with LZ4" UNPACK_WITH("lz4cat")},
    {BYTES("\x02\x21\x4C\x18"), .what = "compressed with LZ4" UNPACK_WITH("lz4cat")},
    {BYTES("\3757zXZ"), .what = "compressed with xz" UNPACK_WITH("xzcat")},
    {BYTES("BZh"), BYTES("1AY&SY"), "compressed with bzip2" UNPACK_WITH("bzcat")},
    {BYTES("\x1F\x8B\x08"), .what = "compressed with gzip twice" UNPACK_WITH("gzip -dc")},
    {ZIP, BYTES("opendocument.spreadsheet"), "an OpenDocument spreadsheet" SAVE_AS_CSV},
    {ZIP, BYTES("xl/"), "an Excel spreadsheet" SAVE_AS_CSV},
    {ZIP, BYTES("[Content_Types].xml"),
     "an Office spreadsheet or document; save it as CSV or text"},
    {ZIP, BYTES("digital-0.bin"), "a Saleae Logic capture" EXPORT_TABLE},
    {ZIP, BYTES("logic-1"), "a sigrok session; decode it with sigrok-cli's UART decoder"},
    {ZIP, .what = "a ZIP archive; unpack it. If it is a spreadsheet or a Saleae Logic capture, "
                  "export it as CSV"},
    {BYTES("PK\x05\x06"), .what = "an empty ZIP archive"},
    {BYTES("7z\xBC\xAF"), .what = "a 7-Zip archive; unpack it"},
    {BYTES("Rar!\x1A\x07"), .what = "a RAR archive; unpack it"},
    {BYTES("\xD0\xCF\x11\xE0"),
     .what = "an Excel spreadsheet or another Office file; save it as CSV or text"},
    {BYTES("<?xml"), BYTES("office:spreadsheet"), "an Excel spreadsheet" SAVE_AS_CSV},
    {BYTES("<?xml"), BYTES("opendocument.spreadsheet"), "an OpenDocument spreadsheet" SAVE_AS_CSV},
    {BYTES("<SALEAE>"), .what = "a binary export of Saleae Logic" EXPORT_TABLE},
    {BYTES("\x7F"), BYTES("Data save2"), "a Saleae Logic 1 capture" EXPORT_TABLE},
    {BYTES("%PDF-"), .what = "a PDF document; copy the bytes into a text file"},
    {BYTES("{\\rtf"), .what = "an RTF document; save it as plain text"},
    {BYTES("\xFF\xFE\0\0"), .what = "UTF-32 text; save it as UTF-8"},
    {BYTES("\0\0\xFE\xFF"), .what = "UTF-32 text; save it as UTF-8"},

    {BYTES("\xAA\xAA\xAA\xAA\x20\0\0\0"), .what = "an InfoVista 5View capture" TO_PCAPNG},
    {BYTES("LOGG\x90\0"), .what = "a Vector BLF log" TO_PCAPNG},
    {BYTES("btsnoop\0"), .what = "a btsnoop capture of Bluetooth" TO_PCAPNG},
    {BYTES("cpse\0"), .what = "a Colasoft Capsa capture" TO_PCAPNG},
    {BYTES("Session Transcript"), .what = "a Catapult DCT2000 trace" TO_PCAPNG},
    {BYTES("EyeSDN"), .what = "an EyeSDN trace" TO_PCAPNG},
    {BYTES("+---------+---------------+----------+"), BYTES("|0   |"),
     "a K12 text file" TO_ETHERNET},
    {BYTES("\0\0\x02\0\x12\x05\0\x10"), .what = "a Tektronix K12 rf5 capture" TO_PCAPNG},
    {BYTES("\x01\x10\x4C\0"), .what = "a Novell LANalyzer capture" TO_PCAPNG},
    {BYTES("\x07\x10\x4C\0"), .what = "a Novell LANalyzer capture" TO_PCAPNG},
    {BYTES("RTSS\x01\x01"), .what = "a Microsoft NetMon 1 capture" TO_PCAPNG},
    {BYTES("RTSS\0"), .what = "a Microsoft NetMon 1 capture" TO_PCAPNG},
    {BYTES("GMBU"), .what = "a Microsoft NetMon 2 (Network Monitor) capture" TO_PCAPNG},
    {BYTES("TR\0\x64\0\0\0\0"), .what = "an HP-UX nettl trace" TO_ETHERNET},
    {BYTES("\0\0\0\x01\0\0\0\0\0\x07\xD0\0"), .what = "an HP-UX nettl trace" TO_ETHERNET},
    {BYTES("TRSNIFF data"), .what = "a Sniffer (DOS) capture" TO_PCAPNG},
    {BYTES("XCP\0"), .what = "a NetXray or Sniffer (Windows) capture" TO_PCAPNG},
    {BYTES("VL\0\0"), .what = "a NetXray capture" TO_PCAPNG},
    {BYTES("\177ver"), .what = "an OmniPeek capture" TO_PCAPNG},
    {BYTES("snoop\0"), .what = "a Sun snoop capture" TO_PCAPNG},
    {BYTES("\x05VNF"), .what = "a Visual Networks capture" TO_PCAPNG},
};

static const char STRAY_BYTES[] = "a capture with other bytes before its header; was a program's "
                                  "stderr written to the same file?";

static bool holds_early(const source *from, signature part) {
    return part.size == 0 ||
           contains_bytes(from->bytes, smaller(from->size, SEARCHED), part.at, part.size);
}

static bool is_netscaler(const source *from) {
    const size_t size = smaller(from->size, SEARCHED);
    return contains_bytes(from->bytes, size, "caler ", 6) && memchr(from->bytes, 0, size) != NULL &&
           holds_early(from, (signature)BYTES(" Performance Data"));
}

// Its first records are of a kind that carries IP, or describe the capture.
static bool is_erf(const uint8_t *bytes, size_t size) {
    enum { HEADER_SIZE = 16, YEAR = 365 * 86400 };
    const uint32_t types = 1U << 2 | 1U << 11 | 1U << 16 | 1U << 20 | 3U << 22 | 1U << 27;
    uint32_t seconds = 0;
    size_t at = 0;
    for (int count = 0; count < 3 && (count == 0 || at != size); count++) {
        if (at + HEADER_SIZE > size) {
            return false;
        }
        const uint8_t *header = bytes + at;
        const unsigned type = header[8] & 0x7FU;
        if (type >= 32 || (types >> type & 1U) == 0 || big16(header + 10) <= HEADER_SIZE ||
            (seconds != 0 && little32(header + 4) - seconds + YEAR > 2 * YEAR)) {
            return false;
        }
        seconds = little32(header + 4);
        at += big16(header + 10);
    }
    return true;
}

// An entry is a header, a priority, and a tag and a message that each end with a NUL.
static bool is_binary_logcat(const uint8_t *bytes, size_t size) {
    enum { HEADER_MIN = 20, HEADER_MAX = 28, PRIORITY_MAX = 8 };
    if (size <= HEADER_MAX || (little16(bytes + 2) & ~0x1CU) != 0 || little16(bytes) < 3) {
        return false;
    }
    const size_t header = little16(bytes + 2) > HEADER_MIN ? little16(bytes + 2) : HEADER_MIN;
    const size_t end = header + little16(bytes);
    return end <= size && little32(bytes + 16) < OTSC_NS_PER_S && bytes[header] >= 2 &&
           bytes[header] <= PRIORITY_MAX && otsc_is_printable(bytes[header + 1]) &&
           otsc_is_printable(bytes[end - 2] | 0x20U) && bytes[end - 1] == 0;
}

static bool is_transport_stream(const uint8_t *bytes, size_t size) {
    enum { PACKET_SIZE = 188, SYNC = 0x47 };
    size_t at = 0;
    while (at < smaller(size, SEARCHED) && bytes[at] == SYNC) {
        at += PACKET_SIZE;
    }
    return at >= smaller(size, SEARCHED) && size >= (size_t)2 * PACKET_SIZE &&
           memchr(bytes, 0, PACKET_SIZE) != NULL;
}

static const char *unsigned_format(const source *from) {
    enum { TAR_MAGIC_AT = 257 };
    if (from->size > TAR_MAGIC_AT + 5 && memcmp(from->bytes + TAR_MAGIC_AT, "ustar", 5) == 0) {
        return "a tar archive; unpack it";
    }
    if (holds_early(from, (signature)BYTES("\xD4\xC3\xB2\xA1\x02\0")) ||
        holds_early(from, (signature)BYTES("\x4D\x3C\x2B\x1A\x01\0"))) {
        return STRAY_BYTES;
    }
    if (otsc_good_frame_size(from->bytes, from->size) > 0) {
        return NULL;
    }
    if (is_netscaler(from)) {
        return "a NetScaler trace" TO_PCAPNG;
    }
    if (is_erf(from->bytes, from->size)) {
        return "an Endace ERF capture" TO_PCAPNG;
    }
    if (is_binary_logcat(from->bytes, from->size)) {
        return "a binary Android logcat; convert it with: editcap -F logcat-threadtime @ @.txt";
    }
    return is_transport_stream(from->bytes, from->size) ? "an MPEG transport stream" TO_PCAPNG
                                                        : NULL;
}

// The extension goes within the quotes: PowerShell would take it for a property of the string.
static void add_path(otsc_text *text, const char *path, const char *extension, size_t size) {
    char word[PATH_SHOWN_MAX + 16];
    otsc_text plain = otsc_text_over(word, sizeof word);
    otsc_text_format(&plain, "%s%s", path[0] == '-' ? "./" : "", path);
    otsc_text_append(&plain, extension, size);
    shell_quote(text, word);
}

static void add_advice(const input_context *in, otsc_text *text, const char *advice) {
    const bool has_path =
        in->name != NULL && strcmp(in->name, "stdin") != 0 && strlen(in->name) <= PATH_SHOWN_MAX;
    const char *path = has_path ? in->name : "FILE";
    for (const char *at = advice; *at != '\0'; at++) {
        if (*at == '@') {
            const size_t size = strcspn(at + 1, " ");
            add_path(text, path, at + 1, size);
            at += size;
        } else {
            otsc_text_char(text, *at);
        }
    }
}

void add_editcap_line(const input_context *in, otsc_text *text) {
    add_advice(in, text, "editcap -F pcapng @ @.pcapng");
}

static bool refuse(input_context *in, const char *what) {
    if (what != NULL) {
        char advice[INPUT_MESSAGE_MAX];
        otsc_text text = otsc_text_over(advice, sizeof advice);
        add_advice(in, &text, what);
        context_report(in, INPUT_ERROR, 0, "cannot read this format: it is %s", advice);
    }
    return what != NULL;
}

bool refuse_unreadable(source *from) {
    for (size_t i = 0; i < sizeof SIGNED / sizeof *SIGNED; i++) {
        if (source_starts_with(from, SIGNED[i].start.at, SIGNED[i].start.size) &&
            holds_early(from, SIGNED[i].early)) {
            return refuse(from->in, SIGNED[i].what);
        }
    }
    return refuse(from->in, unsigned_format(from));
}
