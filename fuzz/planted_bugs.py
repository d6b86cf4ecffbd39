"""The bugs that mutants.py plants: slips that a maintainer might make."""

from dataclasses import dataclass


@dataclass
class Bug:
    what: str
    harness: str
    file: str
    right: str
    wrong: str

    def planted_in(self, source: str) -> str:
        if source.count(self.right) != 1:
            raise ValueError(f"{self.file} must hold '{self.right}' exactly once")
        return source.replace(self.right, self.wrong)


BUGS = [
    Bug(
        "Length may be one above its limit",
        "framer",
        "dissector/core/frame/frame_check.h",
        "length <= OTSC_LENGTH_MAX",
        "length <= OTSC_LENGTH_MAX + 1",
    ),
    Bug(
        "the shortest Length is refused",
        "framer",
        "dissector/core/frame/frame_check.h",
        "length >= OTSC_LENGTH_MIN",
        "length > OTSC_LENGTH_MIN",
    ),
    Bug(
        "a frame may end one byte past the input",
        "framer",
        "dissector/core/frame/frame_check.c",
        "declared <= size &&",
        "declared <= size + 1 &&",
    ),
    Bug(
        "the longest frame is missed after junk",
        "framer",
        "dissector/core/frame/framer.c",
        "size <= framer->size && size <= OTSC_FRAME_MAX",
        "size <= framer->size && size < OTSC_FRAME_MAX",
    ),
    Bug(
        "the checksum's top bit is ignored",
        "framer",
        "dissector/core/frame/frame_check.c",
        "otsc_xor(bytes, declared) == 0",
        "(otsc_xor(bytes, declared) & 0x7F) == 0",
    ),
    Bug(
        "the running XOR restarts with each chunk",
        "framer",
        "dissector/core/frame/framer.c",
        "framer->sum = now.sum;",
        "framer->sum = 0;",
    ),
    Bug(
        "of two frames that end together, one XOR is checked",
        "framer",
        "dissector/core/frame/framer.c",
        "now->crowded |= now->due & bit;",
        "",
    ),
    Bug(
        "sequence numbers do not wrap",
        "reassembly",
        "dissector/stream/tcp/reassembly.c",
        "return (int32_t)(a - b);",
        "return (int64_t)a - b;",
    ),
    Bug(
        "an overlapping segment is read from its start",
        "reassembly",
        "dissector/stream/tcp/reassembly.c",
        "segment->bytes + (from - segment->seq)",
        "segment->bytes",
    ),
    Bug(
        "a hole of one byte is overlooked",
        "reassembly",
        "dissector/stream/tcp/reassembly.c",
        "distance(segment->seq, streams->sides[side].next) > 0 &&",
        "distance(segment->seq, streams->sides[side].next) > 1 &&",
    ),
]
