"""The rule about volumes: integrate, one variable at a time, between two affine bounds.

A parameter, if there is one, is column 1. Every equality of sets below holds for each of its
values, up to hyperplanes in the measured columns.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from proofs.checker._rows import Row, resolvent
from proofs.checker._rules import cases, entail
from proofs.checker._steps import Rejection, Steps

Polynomial = dict[tuple[int, ...], Fraction]  # a monomial is the sorted columns of its factors


class Share(NamedTuple):
    """A polynomial in the parameter, which counts where `rows`, about the parameter alone, hold."""

    rows: list[Row]
    polynomial: Polynomial


def integrate(
    cell: list[Row], weight: Polynomial, measured: range, width: int, steps: Steps
) -> Iterator[Share]:
    """Shares that add up to the integral of `weight` over `cell`, which has no later column."""
    if not measured:
        yield Share(cell, weight)
        return
    column = measured[-1]
    parts = cases(cell, steps, "integrate", usable=measured.stop, width=width, measured=measured)
    for part, _, words in parts:
        lower, upper = (part[index] for index in steps.indices(words, len(part), len(part)))
        steps.require(lower.entries[column] > 0, "the first row is no lower bound")
        steps.require(upper.entries[column] < 0, "the second row is no upper bound")
        base = [row for row in part if row.entries[column] == 0]
        entail([*base, lower, upper], part, steps)  # so the part is all between the two bounds
        integral = _between(weight, _solved(lower, column), _solved(upper, column), column)
        base.append(resolvent(lower, upper, column))
        yield from integrate(base, integral, measured[:-1], width, steps)


def compare(
    shares: Sequence[Share], claimed: Sequence[Fraction], low: Fraction, high: Fraction
) -> None:
    """The shares add up to the claimed polynomial, at every t from `low` to `high`.

    Between two neighbouring roots of their rows the same shares count, so polynomials are
    compared there. At a root, values are compared.
    """
    lines = {(row.entries[0], sum(row.entries[1:])) for share in shares for row in share.rows}
    roots = {Fraction(-constant, slope) for constant, slope in lines if slope}
    ends = sorted({low, high, *(root for root in roots if low < root < high)})
    for start, stop in [*pairwise(ends), *zip(ends, ends, strict=True)]:
        t = (start + stop) / 2
        excess = defaultdict(Fraction, {degree: -c for degree, c in enumerate(claimed)})
        for rows, polynomial in shares:
            if all(row.holds_at([t] * (len(row.entries) - 1)) for row in rows):
                for monomial, coefficient in polynomial.items():
                    excess[len(monomial)] += coefficient
        if any(excess.values()) if start < stop else sum(c * t**k for k, c in excess.items()):
            raise Rejection("the parts do not add up to the volume that is claimed")


def _solved(row: Row, column: int) -> Polynomial:
    """The value in `column` at which the row is tight."""
    return {
        (other,) if other else (): Fraction(-entry, row.entries[column])
        for other, entry in enumerate(row.entries)
        if entry and other != column
    }


def _between(weight: Polynomial, lower: Polynomial, upper: Polynomial, column: int) -> Polynomial:
    """The definite integral: `x^(k - 1)` becomes `(upper^k - lower^k) / k`."""
    integral: Polynomial = defaultdict(Fraction)
    for monomial, coefficient in weight.items():
        k = monomial.count(column) + 1
        for sign, bound in ((1, upper), (-1, lower)):
            term = {tuple(c for c in monomial if c != column): sign * coefficient / k}
            for _ in range(k):
                term = _product(term, bound)
            for factors, value in term.items():
                integral[factors] += value
    return integral


def _product(left: Polynomial, right: Polynomial) -> Polynomial:
    product: Polynomial = defaultdict(Fraction)
    for first, a in left.items():
        for second, b in right.items():
            product[tuple(sorted(first + second))] += a * b
    return product
