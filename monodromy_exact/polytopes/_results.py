"""The answers that come with evidence."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from monodromy_exact.polytopes._cover import Proof


@dataclass(frozen=True)
class Containment:
    """Whether one set lies in another: true if so, and else it has a `witness`, a point outside.

    >>> import monodromy_exact as mx
    >>> segment = mx.Polyhedron.from_vertices([[0], [2]])
    >>> answer = segment.containment(mx.Polyhedron.from_vertices([[0], [1]]))
    >>> bool(answer), 1 < answer.witness["x1"] <= 2
    (False, True)
    """

    witness: Mapping[str, Fraction] | None
    _proofs: tuple[Proof, ...] = field(default=(), repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.witness is None


@dataclass(frozen=True)
class Optimum:
    """The best `value` of an objective, and a `point` that attains it.

    >>> import monodromy_exact as mx
    >>> mx.Polyhedron.from_vertices([[0], [2]]).maximize([1, 3])
    Optimum(value=Fraction(7, 1), point={'x1': Fraction(2, 1)})
    """

    value: Fraction
    point: Mapping[str, Fraction]
