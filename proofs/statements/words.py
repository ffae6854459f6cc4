"""What a word of two-qubit gates reaches, with any one-qubit gates between them.

Products are formed in SU(4), where Theorem 23 applies. The sign of a matrix is forgotten once, at
the end, as in Corollary 25 of Peterson, Crooks and Smith, "Two-qubit circuit depth and the
monodromy polytope".
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

from proofs.checker import (
    Contained,
    Linear,
    NotContained,
    Region,
    Volume,
    all_of,
    any_of,
    descending,
    exists,
    linear,
    same,
    variables,
)
from proofs.statements.gates import IDENTITY
from proofs.statements.horn import rules
from proofs.statements.monodromy import HALF, Vector, alcove, horn, logspec, rho

Spectra = Callable[[Vector], Region]
"""A set of LogSpecs: given δ, the condition that δ is in the set."""

Bounds = tuple[Fraction, ...]
"""For each K of `SUBSETS`, a lower bound on the sum of `δ[K]`."""

SUBSETS = [K for size in (1, 2, 3) for K in combinations(range(4), size)]
ALCOVE_VOLUME = Fraction(1, 192)

CLASS = ("a1", "a2", "a3")
A = variables(" ".join(CLASS))
DELTA = logspec(A)


def is_logspec(delta: Vector) -> Region:
    """Definition 17, for four numbers that add up to 0."""
    return descending(*delta, delta[0] - 1)


def point_of(delta: Vector) -> tuple[Linear, ...]:
    """The inverse of `logspec`."""
    return tuple(linear(delta[0] + other) * HALF for other in delta[1:])


def classes(spectra: Spectra) -> Region:
    """The points a of the alcove that have one of their two LogSpecs in a set."""
    return all_of(alcove(A), any_of(spectra(DELTA), spectra(rho(DELTA))))


def unknown(name: str) -> tuple[list[str], Vector]:
    """The names of three new variables, and the LogSpec of that point."""
    names = [f"{name}_{k}" for k in (1, 2, 3)]
    return names, logspec(variables(" ".join(names)))


def products(word: Sequence[Vector], delta: Vector) -> Region:
    """Where gates with these classes have a product with the LogSpec δ."""
    if len(word) < 2:
        return same(delta, logspec(word[0] if word else IDENTITY))
    if len(word) == 2:
        return horn(logspec(word[0]), logspec(word[1]), delta)
    names, alpha = unknown(f"after{len(word) - 1}")
    last_gate = horn(alpha, logspec(word[-1]), delta)
    return exists(names, all_of(is_logspec(alpha), products(word[:-1], alpha), last_gate))


def holds_class(region: Region, point: Vector) -> NotContained:
    """The claim that a point is in a set of classes."""
    return NotContained(all_of(same(A, point), region), any_of())


def lacks_class(region: Region, point: Vector) -> Contained:
    """The claim that a point is outside a set of classes, whatever its other variables are."""
    return Contained(all_of(same(A, point), region), any_of())


def has_share(region: Region, share: Fraction | int) -> Volume:
    """The claim that a set of classes is this share of the alcove."""
    return Volume(region, CLASS, (share * ALCOVE_VOLUME,))


# A long word of fixed gates is followed one gate at a time, by lower bounds on the sums of δ.

NO_GATES: Bounds = (Fraction(0),) * len(SUBSETS)
"""As the complement of each K is in `SUBSETS` too, only δ = 0 meets these bounds."""


def within(bounds: Bounds, delta: Vector) -> Region:
    """Where δ meets the bounds."""
    return all_of(*(total >= low for total, low in zip(_sums(tuple(delta)), bounds, strict=True)))


def appended(bounds: Bounds, gate: Vector) -> Bounds:
    """Bounds that hold after one more gate, since `δ_K >= α_I + β_J - d` and α_I is bounded."""
    alpha = dict(zip(SUBSETS, bounds, strict=True))
    beta = {J: total.constant for J, total in zip(SUBSETS, _gate_sums(tuple(gate)), strict=True)}
    return tuple(
        max(alpha[I] + beta[J] - d for I, J, K, d in rules(4) if subset == K) for subset in SUBSETS
    )


def bounds_are_reached(bounds: Bounds, gate: Vector) -> Contained:
    """The converse of `appended`: each δ within its bounds is a product of an α and the gate."""
    names, alpha = _PREFIX
    product = all_of(is_logspec(DELTA), within(bounds, alpha), _one_more(tuple(gate)))
    longer = all_of(is_logspec(DELTA), within(appended(bounds, gate), DELTA))
    return Contained(longer, exists(names, product))


_PREFIX = unknown("prefix")


@lru_cache
def _one_more(gate: Vector) -> Region:
    _, alpha = _PREFIX
    return all_of(is_logspec(alpha), horn(alpha, logspec(gate), DELTA))


@lru_cache
def _gate_sums(gate: Vector) -> list[Linear]:
    return _sums(logspec(gate))


@lru_cache
def _sums(delta: Vector) -> list[Linear]:
    return [linear(sum(delta[k] for k in K)) for K in SUBSETS]
