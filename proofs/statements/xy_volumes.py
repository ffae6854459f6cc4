"""Peterson, Crooks and Smith, "Two-qubit circuit depth and the monodromy polytope", Section 5.

The gate `XY(πt)` has the class (t/4, t/4, 0). DB is the gate with t = 3/4.
"""

from collections.abc import Mapping
from fractions import Fraction

from proofs.checker import (
    Claim,
    Contained,
    Equal,
    Region,
    Term,
    Volume,
    all_of,
    any_of,
    descending,
    linear,
    variables,
)
from proofs.statements.depths import Depths, depth
from proofs.statements.frame import Statement
from proofs.statements.gates import GATES, xy
from proofs.statements.monodromy import HALF, QUARTER, Vector
from proofs.statements.mp_figures import FIGURE_21, FIGURE_22, drawn, is_chosen
from proofs.statements.words import (
    ALCOVE_VOLUME,
    CLASS,
    classes,
    holds_class,
    lacks_class,
    products,
)

S, T = variables("s t")

DEPTHS = [
    Depths(
        ("xy(*)",),
        "MP Theorem 52, Corollary 53",
        {2: Fraction(5, 6), 3: Fraction(1, 6)},
        Fraction(13, 6),
    ),
    Depths(("db",), "MP Remark 57", {2: 3 * QUARTER, 3: QUARTER}, Fraction(9, 4)),
    Depths(("iswap^1/2",), "MP Remark 57", {2: HALF, 3: HALF}, Fraction(5, 2)),
]

THEOREM_55: Mapping[tuple[Fraction, Fraction], tuple[Fraction | int, ...]] = {
    (Fraction(0), HALF): (0, 0, 0, 4),
    (HALF, 3 * QUARTER): (Fraction(15, 2), -36, 60, -32),
    (3 * QUARTER, Fraction(1)): (-6, 18, -12),
}
"""For each interval of t, the share of `twice(t)`: its coefficients, from the constant up."""

NESTED_UP_TO = Fraction(2, 3)
"""Remark 58, as given, has 3/4."""

WITNESS = Fraction(1, 3), Fraction(1, 6), Fraction(1, 6)


def twice(t: Term) -> Region:
    """The classes that two gates XY(πt) reach."""
    return classes(lambda delta: products([xy(t), xy(t)], delta))


def lemma_59(delta: Vector) -> Region:
    """The two families of inequalities, in the paper's fundamental domain."""
    d1, d2, d3, _ = map(linear, delta)
    first = all_of(d2 >= 0, d3 <= 0)
    second = all_of(d1 + d2 + d3 <= HALF, -QUARTER + d1 + d2 >= 0)
    return all_of(is_chosen(delta), descending(QUARTER, d2 + d3, -QUARTER), any_of(first, second))


def claims() -> dict[str, Claim]:
    """Depth two for the family and for DB, the expected depths, Theorem 55 and Remark 58."""
    named: dict[str, Claim] = {
        "xy(*): depth 2 is that of Figure 21": Equal(depth(2, "xy(*)"), drawn(*FIGURE_21)),
        "xy(*): depth 2 lacks SWAP": lacks_class(depth(2, "xy(*)"), GATES["swap"]),
        "db: depth 2 is that of Lemma 59": Equal(depth(2, "db"), classes(lemma_59)),
        "db: depth 2 is that of Figure 22": Equal(depth(2, "db"), drawn(*FIGURE_22)),
    }
    for result in DEPTHS:
        named |= result.claims()
    for (low, high), cubic in THEOREM_55.items():
        volume = tuple(coefficient * ALCOVE_VOLUME for coefficient in cubic)
        named[f"Theorem 55 for every t from {low} to {high}"] = Volume(
            twice(T), CLASS, volume, parameter="t", interval=(low, high)
        )
    return named | {
        f"the sets are nested up to t = {NESTED_UP_TO}": Contained(
            all_of(descending(NESTED_UP_TO, T, S, 0), twice(S)), twice(T)
        ),
        "the witness is reached at that t": holds_class(twice(NESTED_UP_TO), WITNESS),
        "the witness is reached at no greater t": lacks_class(
            all_of(T > NESTED_UP_TO, T <= 1, twice(T)), WITNESS
        ),
        "the set at t = 1 lies in each from t = 1/2 on": Contained(
            all_of(descending(1, T, HALF), twice(1)), twice(T)
        ),
    }


STATEMENT = Statement("xy_volumes", "MP Section 5", claims)
