"""Puts the module, the scripts and the style into one HTML file.

usage: assemble.py MODULE SCRIPT_FOLDER EXAMPLE OUTPUT
"""

import base64
import hashlib
import re
import sys
from pathlib import Path

PAGE = Path(__file__).parent / "page"
SIZE_MAX = 2_000_000
LIBC_NOTICE = Path("/usr/share/doc/wasi-libc/copyright")


def in_base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def hash_of(text: str) -> str:
    """As a content security policy names it."""
    return "sha256-" + in_base64(hashlib.sha256(text.encode()).digest())


def joined(compiled: Path, name: str) -> str:
    """A program's files share one scope. Those in folders, base/ first, come before its start."""
    sources = Path(__file__).parent / name
    paths = [
        path.relative_to(sources) for path in sources.rglob("*.ts") if ".d" not in path.suffixes
    ]
    paths.sort(key=lambda path: (path.stem == "main", path))
    script = "".join(
        (compiled / name / path.with_suffix(".js")).read_text("utf-8") for path in paths
    )
    if re.search("</script|<!--", script, re.IGNORECASE):
        sys.exit(f"the {name} script holds text that would end its element")
    return f"(() => {{\n{script}}})();\n"


def libc_notice() -> str:
    """Its licences ask that it goes with the module. This is safe within a comment."""
    if not LIBC_NOTICE.exists():
        print("the page lacks wasi-libc's notice: add it before you pass it on", file=sys.stderr)
        return ""
    return LIBC_NOTICE.read_text("utf-8").replace("--", "- -")


def main(module: Path, compiled: Path, example: Path, output: Path) -> None:
    parts = {
        "module": in_base64(module.read_bytes()),
        "example": in_base64(example.read_bytes()),
        "notice": libc_notice(),
        "worker": joined(compiled, "worker"),
        "script": joined(compiled, "page"),
        "style": (PAGE / "page.css").read_text("utf-8"),
    }
    parts |= {f"{name}_hash": hash_of(parts[name]) for name in ("script", "style")}
    template = (PAGE / "page.html").read_text("utf-8")
    page = re.sub(r"{{(\w+)}}", lambda match: parts[match[1]], template).encode()
    if len(page) >= SIZE_MAX:
        sys.exit(f"the page has {len(page)} bytes, and must stay under {SIZE_MAX}")
    output.write_bytes(page)


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))
