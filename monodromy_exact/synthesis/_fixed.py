"""The planner for sets of fixed gates: their useful words, and the regions of those."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, islice, takewhile

import numpy as np

from monodromy_exact._arrays import FloatArray
from monodromy_exact._jit import kernel
from monodromy_exact.alcove import Gate
from monodromy_exact.alcove._horn import DOUBLE_ALCOVE_ROWS, bound_rows
from monodromy_exact.alcove._kak import align
from monodromy_exact.alcove._layers import Triple, load_point
from monodromy_exact.gatesets import GateSet
from monodromy_exact.gatesets._words import Word, all_words, useful_words
from monodromy_exact.synthesis._explanation import Exclusion, as_constraint
from monodromy_exact.synthesis._plan import Choice, Plan, operation_of
from monodromy_exact.synthesis._projection import infidelity, project
from monodromy_exact.synthesis._selection import WordTable, select, spell
from monodromy_exact.synthesis._targets import (
    Decomposed,
    decompose_all,
    load_decomposition,
    store_decomposition,
)
from monodromy_exact.synthesis._xx import step_table, xx_rows

MAX_EXPLAINED = 500
"""An explanation lists every cheaper word, up to this many."""

_WALLS = len(DOUBLE_ALCOVE_ROWS)


class FixedPlanner:
    """Chooses among the useful words of a gate set that has no families."""

    def __init__(self, gate_set: GateSet, approximate: bool, mirror: bool, **limits: int):
        self._gate_set = gate_set
        self.options = approximate, mirror
        self.words = useful_words(gate_set, mirror=mirror, **limits)
        rows = region_rows(gate_set, self.words, float)
        self.table = WordTable(
            np.ascontiguousarray(rows).reshape(-1, *rows.shape[2:]),
            np.array([word.cost for word in self.words], float),
            np.array([0, *accumulate(len(word.indices) for word in self.words)], np.int64),
            np.array([index for word in self.words for index in word.indices], np.int64),
        )
        self.gates = decompose_gates(gate_set.gates)
        self.operations = tuple(map(operation_of, gate_set.gates))
        self.all_xx = _is_all_xx(gate_set)
        if self.all_xx:
            step_table()  # a damaged table is refused now, and not at the first target

    def choose(self, points: FloatArray, atols: FloatArray) -> Choice:
        """The side, the point and the cost of the best word for each class."""
        plan = self.plan(points, atols)
        return Choice(plan.mirrored, plan.reached, plan.costs)

    def plan(self, points: FloatArray, atols: FloatArray) -> Plan:
        """The best word for each class."""
        n = len(points)
        words, starts = np.empty(n, np.int64), np.empty(n + 1, np.int64)
        mirrored, reached, costs = np.empty(n, np.bool_), np.empty((n, 3)), np.empty(n)
        count = select(self.table, points, atols, *self.options, words, mirrored, reached, costs)
        members = np.empty(count, np.int64)
        spell(self.table, words, starts, members)
        return Plan(
            self.gates, self.operations, self.all_xx, starts, members, mirrored, reached, costs
        )

    def exclusions(
        self, point: Triple, mirrored: bool, cost: float, atol: float
    ) -> tuple[list[Exclusion], bool]:
        """How the words that cost less than `cost` fare at a point, and whether all are listed.

        If they are too many, those that are somewhere the cheapest stand for the rest.
        """

        def cheaper(words: Iterable[Word]) -> Iterator[Word]:
            return takewhile(lambda word: float(word.cost) < cost, words)

        words = list(islice(cheaper(all_words(self._gate_set)), MAX_EXPLAINED + 1))
        if not (exhaustive := len(words) <= MAX_EXPLAINED):
            words = list(cheaper(self.words))
        regions = zip(
            words, region_rows(self._gate_set, words, object) if words else (), strict=True
        )
        return [self._exclude(*region, point, mirrored) for region in regions], exhaustive

    def _exclude(self, word: Word, pieces: np.ndarray, point: Triple, mirrored: bool) -> Exclusion:
        rows = np.ascontiguousarray(pieces, float)
        misses = -(rows[:, :-_WALLS] @ (1, *point))
        distances = misses / np.linalg.norm(rows[:, :-_WALLS, 1:], axis=-1)
        broken = [(piece, distances[piece].argmax()) for piece in distances.max(axis=1).argsort()]
        return Exclusion(
            tuple(self._gate_set.gates[index].name for index in word.indices),
            float(word.cost),
            mirrored,
            tuple(as_constraint(pieces[piece, row]) for piece, row in broken),
            float(misses[broken[0]]),
            min(float(infidelity(project(rows, piece, point), point)) for piece in range(2)),
        )


def _is_all_xx(gate_set: GateSet) -> bool:
    return not any(gate.coordinates[1] for gate in gate_set.gates)


def region_rows(gate_set: GateSet, words: Sequence[Word], number: type) -> np.ndarray:
    """The two convex pieces of each word's region, as rows (b, c1, c2, c3): (words, 2, m, 4).

    `number` is `float` or, for rationals, `object`. Each c is 0 or ±1, and the last `_WALLS` rows
    are walls of the alcove.
    """
    if _is_all_xx(gate_set):
        angles: np.ndarray = np.array([gate.coordinates[0] for gate in gate_set.gates], number)
        return xx_rows(angles, [word.indices for word in words])
    walls = [list(map(Fraction, row)) for row in DOUBLE_ALCOVE_ROWS]
    rows: np.ndarray = np.array([[*bound_rows(word.bounds), *walls] for word in words], number)
    rows[..., 0] /= abs(rows[..., 1:]).max(axis=-1)
    rows[..., 1:] = np.sign(rows[..., 1:])
    rho = [[1, 0, 0, 0], [Fraction(1, 2), -1, 0, 0], [0, 0, 1, 0], [0, 0, 0, -1]]
    return np.stack([rows, rows @ np.array(rho, number)], axis=1)


def decompose_gates(gates: Sequence[Gate]) -> Decomposed:
    """The decompositions of gates, about the very coordinates that their regions come from."""
    decomposed = decompose_all(np.array([gate.matrix for gate in gates]))[0]
    _align_all(decomposed, np.array([gate.coordinates for gate in gates], float))
    return decomposed


@kernel
def _align_all(decomposed: Decomposed, points: FloatArray) -> None:
    for k in range(len(points)):
        aligned = align(load_decomposition(decomposed, k), load_point(points, k))
        store_decomposition(decomposed, k, aligned)
