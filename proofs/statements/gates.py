"""The classes of named gates, as points a of `CAN(a)`. Angles are in units of π."""

from collections.abc import Callable, Mapping
from fractions import Fraction

from proofs.statements.monodromy import HALF, QUARTER, Vector

FAMILIES: Mapping[str, Callable[..., Vector]] = {
    **dict.fromkeys(("rxx", "ryy", "rzz", "rzx"), lambda t: (t * HALF, 0, 0)),
    "cp": lambda t: (t * QUARTER, 0, 0),
    "xy": lambda t: (t * QUARTER, t * QUARTER, 0),
    "pswap": lambda t: (QUARTER, QUARTER, QUARTER - t * HALF),
    "fsim": lambda theta, phi: (theta * HALF, theta * HALF, phi * QUARTER),
    "can": lambda a1, a2, a3: (a1, a2, a3),
}
"""A point for each value of the angles. It need not lie in the alcove."""

cphase, xy, pswap = FAMILIES["cp"], FAMILIES["xy"], FAMILIES["pswap"]

IDENTITY: Vector = (0, 0, 0)

GATES: Mapping[str, Vector] = {
    "cx": cphase(1),
    "cz": cphase(1),
    "cx^1/2": cphase(HALF),
    "cz^1/2": cphase(HALF),
    "cx^1/3": cphase(Fraction(1, 3)),
    "iswap": xy(1),
    "db": xy(Fraction(3, 4)),
    "iswap^1/2": xy(HALF),
    "iswap^1/3": xy(Fraction(1, 3)),
    "iswap^1/4": xy(QUARTER),
    "swap": pswap(0),
    "swap^1/2": (Fraction(1, 8), Fraction(1, 8), Fraction(1, 8)),
    "b": (QUARTER, Fraction(1, 8), 0),
    "syc": (QUARTER, QUARTER, Fraction(1, 24)),
}
"""Points of the alcove."""
