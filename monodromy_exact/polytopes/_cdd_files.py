"""The `.ine` and `.ext` text format of cddlib and lrs."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import islice

from monodromy_exact._files import PathLike
from monodromy_exact.errors import InputError, LimitError
from monodromy_exact.polytopes._expressions import as_names, default_names
from monodromy_exact.polytopes._limits import check_limit
from monodromy_exact.polytopes._numbers import format_rational, parse_rational
from monodromy_exact.polytopes._polyhedron import Polyhedron
from monodromy_exact.polytopes._rows import Row, integer_row, negated, slide, unit

_NAMES = re.compile(r"^[ \t]*\*[ \t]*variables:(.*)$", re.MULTILINE | re.IGNORECASE)
_COMMENT = re.compile(r"[#%].*|(?<!\S)\*.*")
_UNKNOWN_COUNT = re.compile(r"^\s*\*{3,}(?=\s+\d+\s+(?:integer|rational|real)\b)", re.IGNORECASE)
_LRS_BANNER = "*lrs:lrslib"  # the one comment that matters: lrs prints it each time it starts
_NUMBER_TYPES = ("integer", "rational", "real")
_LINEARITY = ("linearity", "equality", "partial_enum")
_REPRESENTATIONS = ("h-representation", "v-representation")
_KEYWORDS = ("begin", "hull", "nonnegative", *_REPRESENTATIONS, *_LINEARITY)


def parse_cdd(text: str, source: PathLike) -> Polyhedron:
    """The polyhedron in a cdd or lrs file. Options that do not change the set are ignored."""
    return _Reader(text, source).read()


class _Reader:
    """One pass over the words of a file, which knows the line that it has reached."""

    def __init__(self, text: str, source: PathLike) -> None:
        self._text = text
        self._source = source
        self._line = 1
        self._is_prose = False
        self._words = self._split()
        self._is_hull = False
        self._is_nonnegative = False
        self._linearity: dict[int, int] = {}  # the line that named each row

    def read(self) -> Polyhedron:
        """The polyhedron."""
        with self._located():
            body = None
            while body is None:
                self._linearity.clear()
                if not self._read_options(until=("begin",)):
                    raise InputError("there is no `begin`, so this is not a cdd, lrs or JSON file")
                count, width = self._read_size()
                body = self._read_matrix(count, width)
            matrix, lines = body
            self._read_options(until=("begin", *_REPRESENTATIONS))  # a second matrix is ignored
            if count is None and not matrix:  # lrs lists lines even where it finds no solution
                self._linearity.clear()
            self._check(matrix, lines)
        linear = [matrix[index - 1] for index in self._linearity]
        vectors = [*matrix, *map(negated, linear)]
        names = self._names(width - 1)
        if self._is_hull:
            if anchor := next((vector for vector in linear if vector[0]), None):
                # A point of either sign turns all the others into directions from it.
                vectors = [anchor, *slide(vectors, anchor, unit(width))]
            return Polyhedron._from_generators(vectors, names)
        if self._is_nonnegative:
            vectors += [unit(width, column) for column in range(1, width)]
        return Polyhedron._from_rows(vectors, names)

    @contextmanager
    def _located(self) -> Iterator[None]:
        try:
            yield
        except (InputError, LimitError) as error:
            raise type(error)(f"{self._source}, line {self._line}: {error}") from None

    def _split(self) -> Iterator[str]:
        for number, line in enumerate(self._text.split("\n"), 1):
            if line.startswith(_LRS_BANNER):
                yield _LRS_BANNER
            elif words := _COMMENT.sub("", _UNKNOWN_COUNT.sub("?", line)).lower().split():
                self._line, self._is_prose = number, _is_prose(words)
                yield from words

    def _read_options(self, until: Sequence[str]) -> bool:
        """Read options, and say whether one of the words `until` ended them."""
        for word in self._words:
            if self._is_prose:
                continue
            if word in until:
                return True
            if word.isdigit() and self._line == max(self._linearity.values(), default=0):
                raise InputError(
                    f"`linearity` lists more than the {len(self._linearity)} it counts"
                )
            if word in _LINEARITY:
                self._read_linearity()
            elif word in ("hull", *_REPRESENTATIONS):
                self._is_hull = word != "h-representation"
            elif word == "nonnegative":
                self._is_nonnegative = True
        return False

    def _read_linearity(self) -> None:
        count = _count(next(self._words, ""), "the number of rows after `linearity`")
        check_limit("rows", count)
        for _ in range(count):
            index = _count(next(self._words, ""), f"each of the {count} rows of `linearity`")
            self._linearity[index] = self._line

    def _read_size(self) -> tuple[int | None, int]:
        rows, columns, kind = [*islice(self._words, 3), "", "", ""][:3]
        count = None if rows == "?" else _count(rows, "the number of rows after `begin`")
        width = _count(columns, "the number of columns")
        if not width:
            raise InputError("there must be at least one column")
        if kind not in _NUMBER_TYPES:
            raise InputError(f"the size must end in integer, rational or real, not {kind[:40]!r}")
        check_limit("variables", width - 1)
        check_limit("vertices" if self._is_hull else "rows", count or 0)
        return count, width

    def _read_matrix(self, count: int | None, width: int) -> tuple[list[Row], list[int]] | None:
        """The rows, and the line on which each ends; None if lrs overflowed and starts again."""
        matrix: list[Row] = []
        lines = []
        entries: list[Fraction] = []
        for word in self._words:
            if word == "end":
                break
            if word == _LRS_BANNER:
                return None
            if len(matrix) == count:
                raise InputError(f"expected `end` after {count} rows of {width}, not {word[:40]!r}")
            entries.append(parse_rational(word))
            if len(entries) == width:
                matrix.append(integer_row(entries))
                lines.append(self._line)
                entries = []
                check_limit("vertices" if self._is_hull else "rows", len(matrix))
        else:
            raise InputError("the file stops before `end`")
        if entries or count not in (None, len(matrix)):
            found = len(matrix) * width + len(entries)
            expected = "whole" if count is None else count
            raise InputError(
                f"expected {expected} rows of {width} numbers, and found {found} numbers"
            )
        return matrix, lines

    def _check(self, matrix: Sequence[Row], lines: Sequence[int]) -> None:
        """What can be judged only once the options after `end` are known."""
        for index, line in self._linearity.items():
            if not 1 <= index <= len(matrix):
                self._line = line
                raise InputError(f"`linearity` names row {index}, of {len(matrix)} rows")
        for row, line in zip(matrix, lines, strict=True):
            if self._is_hull and row[0] < 0:
                self._line = line
                raise InputError("a point starts with 1 and a ray with 0, never with a negative")

    def _names(self, count: int) -> tuple[str, ...]:
        """The names in a comment that we wrote; a comment that does not fit is someone else's."""
        comment = _NAMES.search(self._text)
        words = comment[1].replace(",", " ").split() if comment else []
        fits = len(set(words)) == len(words) == count and all(map(str.isprintable, words))
        return as_names(words) if fits else default_names(count)


def _is_prose(words: Sequence[str]) -> bool:
    """Whether a line outside the matrix is a title, such as "Hull of five points"."""
    first, *rest = words
    if first in _REPRESENTATIONS or first == "end":
        return False
    if first not in _KEYWORDS:
        return first[0].isalpha() or "end" not in rest
    return bool(rest) and rest[0].isalpha() and rest[0] not in _KEYWORDS


def _count(word: str, what: str) -> int:
    if not re.fullmatch(r"\+?[0-9]{1,18}", word):
        raise InputError(f"{what} must be a whole number, not {word[:40]!r}")
    return int(word)


def format_ine(polyhedron: Polyhedron) -> str:
    """The minimal inequalities. The whole space is written `1 >= 0`, since lrs needs a row."""
    equalities, facets = polyhedron._given.constraints
    rows = [*equalities, *facets] or [unit(polyhedron._width)]
    return _format("H", polyhedron.variables, rows, len(equalities))


def format_ext(polyhedron: Polyhedron) -> str:
    """The minimal generators."""
    rows: list[Sequence[Fraction | int]] = [(0, *line) for line in polyhedron.lines]
    rows += [(1, *vertex) for vertex in polyhedron.vertices]
    rows += [(0, *ray) for ray in polyhedron.rays]
    return _format("V", polyhedron.variables, rows, len(polyhedron.lines))


def _format(
    kind: str, names: Sequence[str], rows: Sequence[Sequence[Fraction | int]], linear: int
) -> str:
    lines = [" ".join(["* variables:", *names]), f"{kind}-representation"]
    if linear:
        lines.append(" ".join(map(str, ["linearity", linear, *range(1, linear + 1)])))
    lines += ["begin", f" {len(rows)} {len(names) + 1} rational"]
    lines += [" " + " ".join(map(format_rational, row)) for row in rows]
    return "\n".join([*lines, "end", ""])
