"""The figures that go with Theorem 5.5, beside the derived table. Nothing is built from them.

They are Figures 20 and 21 of Peterson, Bishop, Javadi-Abhari, "Optimal synthesis into fixed XX
interactions".
"""

from fractions import Fraction

from proofs.checker import (
    Claim,
    Equal,
    NotContained,
    Region,
    Rejection,
    all_of,
    any_of,
    descending,
    same,
)
from proofs.statements.frame import Statement, Table
from proofs.statements.monodromy import HALF
from proofs.statements.xx_global import BETA, PREFIX, B, reached_with_beta, setting
from proofs.statements.xx_local import A_H, A_L, Choice, coordinates, lift, read, step

HEADINGS = [
    Choice("unreflected", "b3", leading="a_h", frustum="a_l"),
    Choice("reflected", "b3", leading="a_h", frustum="a_l"),
    Choice("unreflected", "b1", leading="a_f", frustum="a_l"),
    Choice("reflected", "b1", leading="a_f", frustum="a_l"),
]

# The values of b1, b2, b3, total, largest, second and beta at a point that Figure 20 misses.
HOLE = tuple(map(Fraction, ("3/8", "1/8", "1/8", "1/3", "1/8", "1/8", "5/24")))


def figure_20(*, corrected: bool) -> list[Region]:
    """The four regions. As given, the third row of the second lacks its π/2."""
    (b1, b2, b3), (total, largest, second), beta = B, PREFIX, BETA
    return [
        all_of(
            total + beta >= b1 + b2 + b3,
            total - 2 * largest + beta >= -b1 + b2 + b3,
            total - beta >= -b1 + b2 + b3,
            total - largest >= b3,
            total - largest - second + beta >= b2,
        ),
        all_of(
            HALF + total - 2 * largest + beta >= b1 + b2 + b3,
            -HALF + total + beta >= -b1 + b2 + b3,
            (HALF if corrected else 0) + total - beta >= b1 + b2 + b3,
            total - largest >= b3,
            total - largest - second + beta >= b2,
        ),
        all_of(
            total - 2 * largest + beta >= -b1 + b2 + b3,
            total + beta >= b1 + b2 + b3,
            HALF - beta >= b1 - b2 + b3,
            total - 2 * largest - beta >= -b1 - b2 + b3,
            total - beta >= b1 - b2 + b3,
            total - largest - second + beta >= b3,
        ),
        all_of(
            -HALF + total + beta >= -b1 + b2 + b3,
            HALF + total - 2 * largest + beta >= b1 + b2 + b3,
            HALF - beta >= b1 - b2 + b3,
            -HALF + total - beta >= -b1 - b2 + b3,
            HALF + total - 2 * largest - beta >= b1 - b2 + b3,
            total - largest - second + beta >= b3,
        ),
    ]


def figure_21(*, corrected: bool) -> list[Region]:
    """The four lifts. As given, they lack the rows that keep a in the alcove."""
    (b1, _, b3), (total, largest, second), beta, a_h, a_l = B, PREFIX, BETA, A_H, A_L
    first_two_rows = [
        (-b3 + total >= a_h + a_l, -b3 + total - 2 * largest >= -a_h + a_l),
        (HALF - b3 + total - 2 * largest >= a_h + a_l, -HALF - b3 + total >= -a_h + a_l),
        (-b1 + total >= a_h + a_l, b1 + total - 2 * largest >= a_h + a_l),
        (HALF - b1 + total - 2 * largest >= a_h + a_l, -HALF + b1 + total >= a_h + a_l),
    ]
    lifts = []
    for heading, rows in zip(HEADINGS, first_two_rows, strict=True):
        b_h, b_l, a_f = coordinates(heading.fixed)
        given = all_of(
            *rows,
            total - largest - second >= a_l,
            b_h + b_l + beta >= a_h + a_l,
            1 - b_h - b_l - beta >= a_h + a_l,
            -b_h - b_l + beta >= -a_h - a_l,
            b_h - b_l + beta >= a_h - a_l,
            -b_h + b_l + beta >= -a_h + a_l,
            b_h - b_l - beta >= -a_h + a_l,
        )
        lacking = all_of(descending(a_h, a_l, 0), a_h + a_l <= HALF, a_h + a_f <= HALF)
        lifts.append(all_of(given, lacking) if corrected else given)
    return lifts


def claims(stored: Table) -> dict[str, Claim]:
    """The corrected figures are the table, and neither correction can be left out."""
    derived = read(stored)
    if [choice for choice, _ in derived] != HEADINGS:
        raise Rejection("the table's choices are not the headings of the figures")
    named: dict[str, Claim] = {}
    figures = zip(derived, figure_20(corrected=True), figure_21(corrected=True), strict=True)
    for number, ((choice, region), in_20, in_21) in enumerate(figures, start=1):
        named[f"region {number} is that of Figure 20, corrected"] = Equal(
            all_of(setting(), region), all_of(setting(), in_20)
        )
        named[f"lift {number} is that of Figure 21, corrected"] = Equal(lift(choice), in_21)
    named["Figure 20 as given misses a class that is reached"] = NotContained(
        all_of(reached_with_beta(), same((*B, *PREFIX, BETA), HOLE)),
        any_of(*figure_20(corrected=False)),
    )
    named["Figure 21 as given offers a point that is no last step"] = NotContained(
        all_of(setting(), figure_21(corrected=False)[0]), step(HEADINGS[0].fixed)
    )
    return named


STATEMENT = Statement("xx_figures", "XX Figures 20 and 21", claims, ("xx_local.json",))
