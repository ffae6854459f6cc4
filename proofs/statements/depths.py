"""The sets `Π(P_S^n)` of Peterson, Crooks and Smith, "Two-qubit circuit depth and the monodromy
polytope": the classes of circuits of n gates from a set S. Gates have the library's names.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement
from typing import NamedTuple

from proofs.checker import (
    Claim,
    Contained,
    Region,
    Rejection,
    all_of,
    any_of,
    descending,
    exists,
    variables,
)
from proofs.statements.gates import GATES, cphase, pswap, xy
from proofs.statements.monodromy import HALF, Vector, alcove
from proofs.statements.words import A, Spectra, classes, has_share, products

# As its angle runs from 0 to this end, a family runs through all its classes, inside the alcove.
_WHOLE_FAMILIES = {
    "cp(*)": (cphase, Fraction(1)),
    "xy(*)": (xy, Fraction(1)),
    "pswap(*)": (pswap, HALF),
}


def spectra(*word: str) -> Spectra:
    """The LogSpecs of a word's products. Each use of a family has an angle of its own."""
    points: list[Vector] = []
    ranges: dict[str, Region] = {}
    for position, name in enumerate(word):
        if name in GATES:
            points.append(GATES[name])
        else:
            (family, end), (angle,) = _WHOLE_FAMILIES[name], variables(f"angle{position}")
            points.append(family(angle))
            ranges[f"angle{position}"] = descending(end, angle, 0)
    return lambda delta: exists(ranges, all_of(*ranges.values(), products(points, delta)))


def depth(n: int, *gates: str) -> Region:
    """`Π(P_S^n)`. The order of a word does not change the spectra of its products."""
    return any_of(*(classes(spectra(*word)) for word in combinations_with_replacement(gates, n)))


class Depths(NamedTuple):
    """A result of the paper: the share of the alcove that needs exactly n gates, and the mean n."""

    gates: tuple[str, ...]
    source: str
    shares: Mapping[int, Fraction]
    mean: Fraction

    def claims(self, layers: Sequence[Region] = ()) -> dict[str, Claim]:
        """The volume of each union of depths, until one depth is the whole alcove.

        `layers` are the sets `depth(n)` from n = 0 on, if they have been found in another way.
        """
        name, first, last = " and ".join(self.gates), min(self.shares), max(self.shares)
        mean = sum(n * share for n, share in self.shares.items())
        if sum(self.shares.values()) != 1 or mean != self.mean:
            raise Rejection(f"the shares of {name} do not add up to 1, or have another mean")
        layers = layers or [depth(n, *self.gates) for n in range(last + 1)]
        named: dict[str, Claim] = {}
        for n in range(first - 1, last):
            share = sum(share for k, share in self.shares.items() if k <= n)
            region = any_of(*reversed(layers[: n + 1]))
            named[f"{name}: depths up to {n} have the share {share}"] = has_share(region, share)
        named[f"{name}: depth {last} is everything"] = Contained(alcove(A), layers[last])
        return named
