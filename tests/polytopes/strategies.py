"""Small integer data full of degeneracy, and the other programs' answers for it."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st

import monodromy_exact as mx

DIMENSIONS = st.integers(0, 6)


def names(n):
    return [f"x{k + 1}" for k in range(n)]


def vectors(length, size=2):
    return st.tuples(*[st.integers(-size, size)] * length)


def cube_rows(n, radius=1):
    return [(radius, *(sign * (i == j) for j in range(n))) for i in range(n) for sign in (-1, 1)]


def box(*sides):
    rows = []
    for x, (low, high) in zip(mx.variables(names(len(sides))), sides, strict=True):
        rows += [x >= low, x <= high]
    return mx.Polyhedron.from_inequalities(rows)


@st.composite
def systems(draw, n, bounded=False):
    """Rows that often pass through the origin, repeat, or oppose each other."""
    row = st.builds(lambda b, c: (b, *c), st.sampled_from([1, 2, 0, 1, 0, 3, -1]), vectors(n))
    rows = draw(st.lists(row, min_size=draw(st.integers(0, n + 1)), max_size=n + 5))
    if rows and draw(st.integers(0, 3)) == 3:
        rows.append(tuple(-entry for entry in draw(st.sampled_from(rows))))
    if bounded or draw(st.booleans()):
        rows += [(2, *[-1] * n), *cube_rows(n)[1::2]]
    return rows


@st.composite
def generators(draw, n, bounded=False):
    """Points, rays and lines."""
    points = draw(st.lists(vectors(n), min_size=draw(st.integers(1, n + 3)), max_size=n + 5))
    if bounded or draw(st.booleans()):
        return points, [], []
    return points, draw(st.lists(vectors(n), max_size=3)), draw(st.lists(vectors(n), max_size=1))


def polyhedra(n, bounded=False):
    return st.one_of(
        systems(n, bounded).map(lambda rows: mx.Polyhedron.from_inequalities(rows, (), names(n))),
        generators(n, bounded).map(lambda given: mx.Polyhedron.from_vertices(*given, names(n))),
    )


def dot(left, right):
    return sum(a * b for a, b in zip(left, right, strict=True))


def combination(multipliers, rows, width):
    """The weighted sum of rows, once the weights are seen to be positive."""
    assert all(weight > 0 for weight in multipliers.values())
    return [sum(w * rows[i][k] for i, w in multipliers.items()) for k in range(width)]


def assert_derives(multipliers, rows, target):
    total = combination(multipliers, rows, len(target))
    assert total[1:] == list(target[1:])
    assert total[0] <= target[0]


def cdd():
    return pytest.importorskip("cdd.gmp", reason="pycddlib (the extra `cdd`) is not installed")


def cdd_generators(rows, n):
    """The points, rays and lines that cddlib finds."""
    matrix = cdd().matrix_from_array([(1, *[0] * n), *rows], rep_type=cdd().RepType.INEQUALITY)
    found = cdd().copy_generators(cdd().polyhedron_from_matrix(matrix))
    listed = [(row[0], tuple(row[1:]), k in found.lin_set) for k, row in enumerate(found.array)]
    return (
        [x for weight, x, _ in listed if weight],
        [x for weight, x, is_line in listed if not weight and not is_line],
        [x for _, x, is_line in listed if is_line],
    )


def cdd_constraints(points, rays, lines):
    """The inequalities and equalities that cddlib finds."""
    rows = [(1, *p) for p in points] + [(0, *r) for r in [*rays, *lines]]
    linear = range(len(rows) - len(lines), len(rows))
    matrix = cdd().matrix_from_array(rows, lin_set=linear, rep_type=cdd().RepType.GENERATOR)
    found = cdd().copy_inequalities(cdd().polyhedron_from_matrix(matrix))
    return (
        [row for k, row in enumerate(found.array) if k not in found.lin_set],
        [row for k, row in enumerate(found.array) if k in found.lin_set],
    )


def directions(given):
    """Nonzero vectors, up to positive factors."""
    return {tuple(Fraction(x) / max(map(abs, v)) for x in v) for v in given if any(v)}
