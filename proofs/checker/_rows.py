"""Inequalities as integer vectors, over the columns of one claim."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import gcd, lcm
from typing import NamedTuple

from proofs.checker._language import Region


class Row(NamedTuple):
    """`entries · (1, x) > 0` if strict, else `>= 0`. Column 0 holds the constant."""

    entries: tuple[int, ...]
    strict: bool = False

    def negation(self) -> "Row":
        """The row that holds exactly where this one fails."""
        return Row(tuple(-entry for entry in self.entries), not self.strict)

    def uses(self, columns: Iterable[int]) -> bool:
        """Whether the row depends on any of these columns."""
        return any(self.entries[column] for column in columns)

    def holds_at(self, point: Sequence[Fraction]) -> bool:
        """Whether the row holds at a point, which has a value for each variable."""
        constant, *coefficients = self.entries
        value = constant + sum(c * x for c, x in zip(coefficients, point, strict=True))
        return value > 0 if self.strict else value >= 0


def primitive(entries: Sequence[Fraction | int], strict: bool = False) -> Row:
    """The row with coprime integer entries that is a positive multiple of `entries`."""
    scale = lcm(*(entry.denominator for entry in entries))
    integers = [entry.numerator * (scale // entry.denominator) for entry in entries]
    divisor = gcd(*integers) or 1
    return Row(tuple(entry // divisor for entry in integers), strict)


def systems(region: Region, names: Sequence[str]) -> list[list[Row]]:
    """The rows of each piece, in order, without repeats. `names` has all their variables."""
    return [
        list(
            dict.fromkeys(
                primitive([form.constant, *(form.coefficients.get(n, 0) for n in names)], strict)
                for form, strict in piece.inequalities
            )
        )
        for piece in region.pieces
    ]


def projection(rows: Sequence[Row], column: int) -> Iterator[Row]:
    """Fourier–Motzkin: rows that hold exactly where some value in `column` meets `rows`."""
    yield from (row for row in rows if row.entries[column] == 0)
    lowers = [row for row in rows if row.entries[column] > 0]
    uppers = [row for row in rows if row.entries[column] < 0]
    for lower, upper in product(lowers, uppers):
        p, q = -upper.entries[column], lower.entries[column]
        entries = [p * a + q * b for a, b in zip(lower.entries, upper.entries, strict=True)]
        yield primitive(entries, lower.strict or upper.strict)
