"""Figures 20 to 22 of Peterson, Crooks and Smith, "Two-qubit circuit depth and the monodromy
polytope", as given: lists of vertices, to be compared with sets that are defined without them.
"""

from collections.abc import Sequence
from fractions import Fraction

from proofs.checker import Region, all_of, any_of, exists, linear, same, variables
from proofs.statements.monodromy import HALF, Vector
from proofs.statements.words import classes

Polytope = Sequence[tuple[Fraction, ...]]
"""Its vertices, as LogSpecs."""


def polytope(vertices: str) -> Polytope:
    """The points in a text, which commas part."""
    return [tuple(map(Fraction, vertex.split())) for vertex in vertices.split(",")]


def is_chosen(delta: Vector) -> Region:
    """The closure of the paper's fundamental domain (Definition 18)."""
    return linear(delta[2]) + HALF >= delta[0]


def drawn(*polytopes: Polytope) -> Region:
    """The classes with a LogSpec in the convex hull of one of these lists."""
    return classes(lambda delta: any_of(*(_hull(vertices, delta) for vertices in polytopes)))


def _hull(vertices: Polytope, delta: Vector) -> Region:
    names = [f"weight{k}" for k in range(len(vertices))]
    weights = variables(" ".join(names))
    mean = [sum(w * v[j] for w, v in zip(weights, vertices, strict=True)) for j in range(4)]
    convex = all_of(*(weight >= 0 for weight in weights), same([sum(weights)], [1]))
    return exists(names, all_of(convex, same(delta, mean)))


# Definition 21: the identity, CZ, iSWAP and SWAP.
E1, E2, E3, E4 = polytope("0 0 0 0, 1/4 1/4 -1/4 -1/4, 1/2 0 0 -1/2, 1/4 1/4 1/4 -3/4")

# What n gates √CZ reach, for n = 0 to 5.
FIGURE_20 = [
    [polytope("0 0 0 0")],
    [polytope("1/8 1/8 -1/8 -1/8")],
    [polytope("1/4 1/4 -1/4 -1/4, 0 0 0 0, 1/4 0 0 -1/4")],
    [
        polytope(
            "3/8 1/8 -1/8 -3/8, 3/8 -1/8 -1/8 -1/8, 0 0 0 0, 7/24 7/24 -5/24 -9/24,"
            "1/4 1/4 -1/4 -1/4, 1/8 1/8 1/8 -3/8, 3/8 0 0 -3/8"
        ),
        polytope(
            "3/8 3/8 -1/8 -5/8, 3/8 1/8 -1/8 -3/8, 7/24 1/8 -5/24 -5/24, 1/4 1/4 -1/4 -1/4,"
            "1/8 1/8 -1/8 -1/8"
        ),
    ],
    [
        polytope(
            "1/3 1/3 -1/6 -1/2, 1/2 0 0 -1/2, 1/6 1/6 1/6 -1/2, 1/4 1/4 -1/4 -1/4, 0 0 0 0,"
            "3/8 -1/8 -1/8 -1/8"
        ),
        polytope(
            "1/4 0 0 -1/4, 1/4 1/4 0 -1/2, 1/3 1/3 0 -2/3, 1/6 0 -1/12 -1/12, 1/8 1/8 -1/8 -1/8,"
            "1/2 0 0 -1/2, 3/8 3/8 -1/8 -5/8, 1/3 0 -1/6 -1/6, 1/4 1/4 -1/4 -1/4"
        ),
    ],
    [
        polytope(
            "3/8 3/8 -1/8 -5/8, 1/4 1/4 -1/4 -1/4, 3/8 -1/8 -1/8 -1/8, 0 0 0 0, 3/8 1/8 1/8 -5/8,"
            "1/2 0 0 -1/2, 5/24 5/24 5/24 -5/8"
        ),
        polytope(
            "3/8 1/8 1/8 -5/8, 1/8 1/8 1/8 -3/8, 0 0 0 0, 7/24 7/24 1/8 -17/24, 1/2 0 0 -1/2,"
            "3/8 -1/8 -1/8 -1/8, 1/4 1/4 -1/4 -1/4, 3/8 3/8 -1/8 -5/8"
        ),
    ],
]

# What two XY gates of any angles reach.
FIGURE_21 = [
    polytope(
        "1/2 0 0 -1/2, 3/8 3/8 -1/8 -5/8, 1/3 1/3 0 -2/3, 1/3 0 -1/6 -1/6, 0 0 0 0,"
        "1/4 1/4 -1/4 -1/4"
    ),
    polytope(
        "1/2 0 0 -1/2, 3/8 -1/8 -1/8 -1/8, 1/4 1/4 -1/4 -1/4, 1/6 1/6 1/6 -1/2, 0 0 0 0,"
        "1/3 1/3 -1/6 -1/2"
    ),
]

# What two DB gates reach.
FIGURE_22 = [
    polytope(
        "1/4 1/4 -1/4 -1/4, 1/3 0 -1/6 -1/6, 0 0 0 0, 3/8 3/8 -1/8 -5/8, 1/4 1/4 0 -1/2,"
        "1/2 0 0 -1/2, 3/8 1/4 0 -5/8"
    ),
    polytope(
        "1/8 1/8 -1/8 -1/8, 1/8 1/8 1/8 -3/8, 1/4 1/8 1/8 -1/2, 1/4 1/4 -1/4 -1/4,"
        "1/4 1/4 0 -1/2, 1/3 1/3 -1/6 -1/2, 3/8 -1/8 -1/8 -1/8, 1/2 0 0 -1/2"
    ),
]
