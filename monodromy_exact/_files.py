"""Reading and writing files: decoding, atomic replacement, and versioned JSON documents."""

import codecs
import json
import os
import secrets
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from monodromy_exact.errors import InputError, LimitError

PathLike = str | os.PathLike[str]

MAX_FILE_BYTES = 256 * 2**20
"""No file is read past this size: a million 4x4 complex matrices fit."""

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: PathLike) -> bytes:
    """The content of a file, or of standard input for `-`."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with Path(path).open("rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"{path} is over the limit of {MAX_FILE_BYTES >> 20} MiB; split it")
    return data


def decode(data: bytes, source: PathLike) -> str:
    """Text with `\\n` line ends, from bytes in any Unicode encoding or in a Western code page.

    Every format that we read keeps its meaning in ASCII, so a wrong guess of the code page can
    garble a comment but never a number.
    """
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:2].count(0) == 1:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"{source} is not valid {encoding}; save it as UTF-8") from error
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{source} is not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: PathLike) -> str:
    """The decoded content of a file, or of standard input for `-`."""
    return decode(read_bytes(path), path)


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Replace the file at `path` whole, or leave it as it was."""
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".{target.name}.{secrets.token_hex(4)}.tmp"
    data = content.encode() if isinstance(content, str) else content
    try:
        if target.exists() and not target.is_file():  # a device or a pipe must not be replaced
            target.write_bytes(data)
            return
        try:
            with temporary.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error


def format_json(value: object, indent: str = "") -> str:
    """JSON with one row to a line: a list of scalars stays on one line, all else is spread."""
    inner = indent + " "
    if isinstance(value, Mapping) and value:
        lines = [f"{inner}{json.dumps(k)}: {format_json(v, inner)}" for k, v in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list | tuple) and any(isinstance(v, list | tuple | dict) for v in value):
        return "[\n" + ",\n".join(inner + format_json(v, inner) for v in value) + f"\n{indent}]"
    return json.dumps(value, allow_nan=False)


def format_document(kind: str, version: int, body: Mapping[str, object]) -> str:
    """The text of a stored document: `body` under its `format` number and its `kind`."""
    return format_json({"format": version, "kind": kind, **body}) + "\n"


def parse_json(text: str, source: PathLike) -> Any:
    """Parse JSON, with an error that names the line."""
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{source}, line {error.lineno}: invalid JSON: {error.msg}") from error
    except (RecursionError, ValueError) as error:
        raise InputError(f"{source} is nested too deeply or has too long a number") from error


def parse_document(text: str, source: PathLike, newest: Mapping[str, int]) -> dict[str, Any]:
    """Parse a stored document. `newest` gives each acceptable `kind` its latest `format`."""
    document = parse_json(text, source)
    kind = document.get("kind") if isinstance(document, dict) else None
    if not isinstance(kind, str) or kind not in newest:
        expected = " or ".join(map(repr, newest))
        raise InputError(f'{source} has "kind" {kind!r}, where {expected} is needed')
    version = document.get("format")
    if type(version) is not int or version < 1:
        raise InputError(f'{source} needs a "format" number, not {version!r}')
    if version > newest[kind]:
        raise InputError(
            f"{source} has format {version}, and this release reads up to {newest[kind]}; "
            "upgrade monodromy-exact"
        )
    return dict(document)
