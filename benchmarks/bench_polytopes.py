"""Exact polyhedra, beside cddlib's exact arithmetic (`cdd.gmp`).

Both sides start from the same integer rows and end with rationals in Python, and their answers are
compared before they are timed. Each time is the best of three, taken in turns.

*Conversion* goes from inequalities to vertices (H to V) or back, with cddlib's default row order.
*Projection* ends in an irredundant system. cddlib gets the faster of its two routes: block
elimination, or Fourier-Motzkin with redundancy removed after each step.
*Unions* are the first 14 and the first 30 solid convex pieces of the words in a gate set's
coverage, cheapest first. The figure is the number of convex volumes computed, empty intersections
included, beside the 2^n - 1 of plain inclusion-exclusion.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, product
from typing import Any

import cdd.gmp

import monodromy_exact as mx
from benchmarks.harness import Row, best_times

Matrix = Sequence[Sequence[int]]

_PEER = "cdd.gmp"


def _signs(n: int) -> Matrix:
    return list(product((-1, 1), repeat=n))


def _axes(n: int) -> Matrix:
    return [[sign * (i == j) for j in range(n)] for i in range(n) for sign in (-1, 1)]


def _moment_curve(count: int, n: int) -> Matrix:
    return [[t**power for power in range(1, n + 1)] for t in range(count)]


def _cuts(nodes: int) -> Matrix:
    sides = [(0, *rest) for rest in product((0, 1), repeat=nodes - 1)]
    return [[a ^ b for a, b in combinations(side, 2)] for side in sides]


def _random(count: int, n: int, size: int = 100) -> Matrix:
    generator = random.Random(f"{count} {n}")
    return [[generator.randint(-size, size) for _ in range(n)] for _ in range(count)]


def _rows(normals: Matrix, constant: int = 1) -> Matrix:
    return [[constant, *normal] for normal in normals]


def _facets(points: Matrix) -> Matrix:
    return [list(map(int, row)) for row in mx.Polyhedron.from_vertices(points).inequalities]


def _our_vertices(rows: Matrix) -> int:
    polyhedron = mx.Polyhedron.from_inequalities(rows)
    return len(polyhedron.vertices) + len(polyhedron.rays)


def _our_facets(points: Matrix) -> int:
    return len(mx.Polyhedron.from_vertices(points).inequalities)


def _cdd_vertices(rows: Matrix) -> int:
    matrix = cdd.gmp.matrix_from_array(rows, rep_type=cdd.RepType.INEQUALITY)
    return len(cdd.gmp.copy_generators(cdd.gmp.polyhedron_from_matrix(matrix)).array)


def _cdd_facets(points: Matrix) -> int:
    matrix = cdd.gmp.matrix_from_array(_rows(points), rep_type=cdd.RepType.GENERATOR)
    return len(cdd.gmp.copy_inequalities(cdd.gmp.polyhedron_from_matrix(matrix)).array)


def _our_projection(rows: Matrix, keep: int) -> int:
    polyhedron = mx.Polyhedron.from_inequalities(rows)
    return len(polyhedron.project(polyhedron.variables[:keep]).inequalities)


def _cdd_block(rows: Matrix, keep: int) -> int:
    matrix = cdd.gmp.matrix_from_array(rows, rep_type=cdd.RepType.INEQUALITY)
    matrix = cdd.gmp.block_elimination(matrix, set(range(keep + 1, len(rows[0]))))
    cdd.gmp.matrix_canonicalize(matrix)
    return len(matrix.array)


def _cdd_fourier(rows: Matrix, keep: int) -> int:
    matrix = cdd.gmp.matrix_from_array(rows, rep_type=cdd.RepType.INEQUALITY)
    for _ in range(keep + 1, len(rows[0])):
        matrix = cdd.gmp.fourier_elimination(matrix)
        cdd.gmp.matrix_canonicalize(matrix)
    return len(matrix.array)


def _race(job: str, at_most: float, *runners: Callable[[], Any]) -> Row:
    """Our time, the first, beside the best of the others."""
    answers: set[Any] = set()

    def record(runner: Callable[[], Any]) -> None:
        answers.add(runner())

    ours, *theirs = best_times(*(partial(record, runner) for runner in runners))
    if len(answers) > 1:
        raise RuntimeError(f"{job}: the answers differ: {answers}")
    return Row(job, ours, peer=_PEER, theirs=min(theirs), at_most=at_most)


def conversions() -> Iterator[Row]:
    """Each conversion, and then their total."""
    to_vertices = {
        **{f"cube, dimension {n}": _rows(_axes(n)) for n in (3, 6, 10)},
        **{f"cross polytope, dimension {n}": _rows(_signs(n)) for n in (3, 6, 10)},
        "cyclic, 14 points in dimension 6": _facets(_moment_curve(14, 6)),
        "cut polytope on 5 nodes, dimension 10": _facets(_cuts(5)),
        **{
            f"random, {count} rows in dimension {n}": _rows(_random(count, n), 100)
            for count, n in ((200, 3), (40, 6), (22, 10))
        },
    }
    to_facets = {
        **{f"cube, dimension {n}": _signs(n) for n in (3, 6, 10)},
        **{f"cross polytope, dimension {n}": _axes(n) for n in (3, 6, 10)},
        **{
            f"cyclic, {count} points in dimension {n}": _moment_curve(count, n)
            for count, n in ((50, 3), (20, 6), (18, 10))
        },
        "cut polytope on 4 nodes, dimension 6": _cuts(4),
        "cut polytope on 5 nodes, dimension 10": _cuts(5),
        **{
            f"random, {count} points in dimension {n}": _random(count, n)
            for count, n in ((200, 3), (40, 6), (22, 10))
        },
    }
    rows = [
        _race(f"{direction}: {name}", 3, partial(ours, data), partial(theirs, data))
        for direction, cases, ours, theirs in (
            ("H to V", to_vertices, _our_vertices, _cdd_vertices),
            ("V to H", to_facets, _our_facets, _cdd_facets),
        )
        for name, data in cases.items()
    ]
    yield from rows
    total = sum(row.theirs or 0 for row in rows)
    yield Row("all conversions", sum(r.ours for r in rows), peer=_PEER, theirs=total, at_most=1)


def projections() -> Iterator[Row]:
    """Projections of solid polytopes, since cddlib's Fourier-Motzkin refuses equalities."""
    sheared = [[1, *row] for row in _random(7, 7, 2)]
    cases = {
        "cross polytope, dimension 6 to 3": (_rows(_signs(6)), 3),
        "sheared cube, dimension 7 to 3": (
            [*sheared, *([1, *(-c for c in r[1:])] for r in sheared)],
            3,
        ),
        "cut polytope on 4 nodes, dimension 6 to 3": (_facets(_cuts(4)), 3),
        "random, 30 rows, dimension 4 to 2": (_rows(_random(30, 4), 100), 2),
        "random, 14 rows, dimension 6 to 3": (_rows(_random(14, 6), 100), 3),
    }
    for name, case in cases.items():
        runners = (partial(runner, *case) for runner in (_our_projection, _cdd_block, _cdd_fourier))
        yield _race(f"projection: {name}", 1, *runners)


def unions() -> Iterator[Row]:
    """The convex volumes that inclusion-exclusion computes, checked against disjoint cells."""
    cost = mx.AffineCost(slope="5.76e-3", offset="1.909e-3")
    for gates in (["cx^1/2", "cx^1/3", "cx^1/5"], ["cx^1/2", "cx^1/3", "iswap^1/2", "iswap^1/3"]):
        regions = mx.coverage(mx.GateSet(gates, cost=cost)).regions
        pieces = [piece for r in regions for piece in r.polytope.pieces if piece.dimension == 3]
        for count in (14, 30):
            union = mx.PolyhedralUnion(pieces[:count])
            report = union.volume_report()
            job = f"union of {len(union.pieces)} pieces of {', '.join(gates)}"
            if report.volume != union.volume("disjoint"):
                raise RuntimeError(f"{job}: the two methods differ")
            yield Row(job, report.computed, "convex volumes", "2^n - 1", report.naive)


def run() -> Iterator[Row]:
    """All the measurements."""
    yield from conversions()
    yield from projections()
    yield from unions()
