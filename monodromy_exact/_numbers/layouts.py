"""From the text of a matrix to its rows of entries, whichever program printed it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from monodromy_exact._numbers.entries import parse_entry

Rows = list[list[str]]

_TYPOGRAPHY = str.maketrans(
    {
        **dict.fromkeys("−–‐‑", "-"),
        **dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " "),
        **dict.fromkeys("\u200b\ufeff\x1a"),
        **dict.fromkeys("“”", '"'),
        "&": ",",  # LaTeX
    }
)
_COMMENT = re.compile(
    r"^ *(?://|```).*|(?<![^\s;\]])[#%].*|\\(?:begin|end)\{\w+\}|\$", re.MULTILINE
)
_ASSIGNMENT = re.compile(r"\s*(?:Out\[\d+\][\w/]* *[=:]|[A-Za-z_]\w* *=)")
_FACTOR = re.compile(r"([^\[\]{},;]{1,60}?) *\* *(?=$|[\[{]|np\.array)")
_CONSTRUCTOR = re.compile(
    r"(?:(?:\w+\.)?(?:array|matrix|tensor|operator|statevector)\(|[\w.]+(?:\{\w+\})?(?=\[))",
    re.IGNORECASE,
)
_CLOSING = re.compile(r"(?:,\s*\w+=(?:[\w.'\"]+|\([\d, ]*\)))*\s*\)?\s*;?")
_COLUMN_BLOCK = re.compile(r"^ *Columns? \d+(?: (?:through|and) \d+)?:? *$", re.MULTILINE)
_NUMPY_PART = r"[0-9]{1,20}\.[0-9]{0,20}(?:e[-+][0-9]{1,3})?"
_NUMPY_COMPLEX = re.compile(rf"({_NUMPY_PART}) {{0,20}}([-+]{_NUMPY_PART}j)")
_INNERMOST = re.compile(r"\[([^\[\]]*)\]")
_PIECE = re.compile(r'"[^"]*"|[()\[\],;]|\s+|[^"()\[\],;\s]+|"')


class Body(NamedTuple):
    """The matrix proper, and the common factor that was printed before it."""

    text: str
    factor: complex


def find_body(text: str) -> Body:
    """Leave out comments, titles, `U =` and a surrounding `array(...)`."""
    lines = _COMMENT.sub("", text.translate(_TYPOGRAPHY)).replace("\\\\", "\n").split("\n")
    factor: complex = 1
    for index, line in enumerate(lines):
        line = _without(_ASSIGNMENT, line).strip()
        if scale := _FACTOR.match(line):
            factor *= parse_entry(scale[1])
            line = line[scale.end() :]
        if not line.lower().startswith(("sqrt", "exp", "cos", "sin")):
            line = _without(_CONSTRUCTOR, line)
        if line.startswith(("[", "{")) or _COLUMN_BLOCK.match(line) or _is_row(line):
            return Body("\n".join([line, *lines[index + 1 :]]).strip(), factor)
    raise ValueError("it holds no row of numbers")


def _without(prefix: re.Pattern[str], line: str) -> str:
    match = prefix.match(line)
    return line[match.end() :] if match else line


def _is_row(line: str) -> bool:
    """Whether a line is numbers, perhaps with a typing error among them, and not a title."""
    cells = [cell for part in _split(line, ";") for cell in _cells(part) if cell]
    verdicts = [_is_entry(cell) for cell in cells[:16]]
    return bool(cells) and 2 * sum(verdicts) + verdicts[0] > len(verdicts)


def _is_entry(cell: str) -> bool:
    try:
        parse_entry(cell)
    except ValueError:
        return False
    return True


def split_rows(body: str) -> Rows:
    """The text of each entry, row by row."""
    if "..." in body or "…" in body or "⋮" in body:
        raise ValueError("it was printed with entries left out (...); save it whole, as .npy")
    if body.startswith("{"):  # Mathematica
        body = body.translate(str.maketrans("{}[]", "[]()")).replace("\\\n", "")
    # NumPy pads inside a number, `1.  -0.5j`, where MATLAB would mean two.
    from_numpy = not re.search("[0-9]", _NUMPY_COMPLEX.sub("", body))
    if from_numpy:
        body = _NUMPY_COMPLEX.sub(r"\1\2", body)
    if body.startswith("["):
        return _bracketed(body, from_numpy)
    blocks = [_table(block) for block in _COLUMN_BLOCK.split(body) if block.strip()]
    if len({len(block) for block in blocks}) > 1:
        raise ValueError("its blocks of columns have different numbers of rows")
    return [[cell for part in parts for cell in part] for parts in zip(*blocks, strict=True)]


def _bracketed(body: str, from_numpy: bool) -> Rows:
    end = body.rfind("]") + 1
    if body.count("[") != body.count("]"):
        raise ValueError("its brackets do not match; it may have been cut short")
    if not _CLOSING.fullmatch(body[end:].strip()[:200]):
        raise ValueError(f"{body[end:].strip()[:40]!r} after the last bracket is not understood")
    if stray := re.search(r"[^\[\],;\s]+", _INNERMOST.sub("", body[:end])):
        raise ValueError(f"{stray[0][:40]!r} stands outside the rows")
    groups = _INNERMOST.findall(body[:end])
    if len(groups) > 1:
        return [_cells(group) for group in groups]
    rows = [_cells(row) for row in re.split(r"[;\n]", groups[0]) if row.strip()]
    is_square = {len(row) for row in rows} == {len(rows)}
    if ";" in groups[0] or (is_square and not from_numpy):
        return rows
    return [[cell for row in rows for cell in row]]  # a vector, wrapped over lines


def _table(text: str) -> Rows:
    lines = [line.strip() for line in text.split("\n") if line.strip(" \t,;")]
    if len(lines) > 1 and any(";" in line.rstrip(";") for line in lines):
        return _without_labels([_trimmed(_split(line, ";")) for line in lines])
    if "\t" in text and not re.search(r"(?<![0-9]),|,(?![0-9])|\(", text):
        lines = [line.replace(",", ".") for line in lines]  # a spreadsheet with decimal commas
    return _without_labels([_cells(row) for line in lines for row in _trimmed(_split(line, ";"))])


def _without_labels(rows: Rows) -> Rows:
    """Drop the header 0, 1, 2, ... and the like first column that pandas writes."""
    size = len(rows) - 1
    labels = [str(index) for index in range(size)]
    if size < 2 or rows[0] != labels:
        return rows
    is_indexed = [row[0] for row in rows[1:]] == labels and len(rows[1]) == size + 1
    return [row[1:] if is_indexed else row for row in rows[1:]]


def _cells(row: str) -> list[str]:
    """The entries of a row: between its commas if it has any, else between its spaces."""
    cells = _split(row, ",")
    return _trimmed(cells) if len(cells) > 1 else list(_spaced(row))


def _trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells at either end, which spreadsheets add."""
    filled = [index for index, cell in enumerate(cells) if cell]
    return cells[filled[0] : filled[-1] + 1] if filled else []


def _spaced(row: str) -> Iterator[str]:
    """As in MATLAB, `1 - 2i` is one entry and `1 -2i` is two."""
    words: list[str] = []
    for word in filter(None, _split(row, " ")):
        if words and not (word in "+-*/" or words[-1].endswith(("+", "-", "*", "/"))):
            yield " ".join(words)
            words = []
        words.append(word)
    if words:
        yield " ".join(words)


def _split(text: str, separator: str) -> list[str]:
    """Split outside brackets and quotation marks; a space stands for any white space."""
    parts: list[list[str]] = [[]]
    depth = 0
    for piece in _PIECE.findall(text):
        piece = " " if piece.isspace() else piece
        depth += (piece in "([") - (piece in ")]")
        if piece == separator and depth == 0:
            parts.append([])
        else:
            parts[-1].append(piece)
    return ["".join(part).strip() for part in parts]
