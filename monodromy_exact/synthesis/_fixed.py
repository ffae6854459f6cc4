"""The planner for sets of fixed gates: their useful words, and the regions of those."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

import numpy as np

from monodromy_exact._arrays import FloatArray
from monodromy_exact._jit import kernel
from monodromy_exact.alcove import Gate
from monodromy_exact.alcove._horn import DOUBLE_ALCOVE_ROWS, bound_rows
from monodromy_exact.alcove._kak import align
from monodromy_exact.alcove._layers import load_point
from monodromy_exact.gatesets import GateSet
from monodromy_exact.gatesets._words import Word, useful_words
from monodromy_exact.synthesis._plan import Plan, operation_of
from monodromy_exact.synthesis._selection import WordTable, select, spell
from monodromy_exact.synthesis._targets import (
    Decomposed,
    decompose_all,
    load_decomposition,
    store_decomposition,
)
from monodromy_exact.synthesis._xx import step_table, xx_rows


class FixedPlanner:
    """Chooses among the useful words of a gate set that has no families."""

    def __init__(self, gate_set: GateSet, *, approximate: bool, mirror: bool, max_depth: int):
        self.options = approximate, mirror
        self.words = useful_words(gate_set, mirror=mirror, max_depth=max_depth)
        rows = region_rows(gate_set, self.words, float)
        rows /= abs(rows[..., 1:]).max(axis=-1, keepdims=True)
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


def _is_all_xx(gate_set: GateSet) -> bool:
    return not any(gate.coordinates[1] for gate in gate_set.gates)


def region_rows(gate_set: GateSet, words: Sequence[Word], number: type) -> np.ndarray:
    """The two convex pieces of each word's region, as rows (b, c1, c2, c3): (words, 2, m, 4).

    `number` is `float` or, for rationals, `object`. The last four rows are walls of the alcove.
    """
    if _is_all_xx(gate_set):
        angles = [gate.coordinates[0] for gate in gate_set.gates]
        return xx_rows([[angles[index] for index in word.indices] for word in words], number)
    rows = np.array([[*bound_rows(word.bounds), *DOUBLE_ALCOVE_ROWS] for word in words], number)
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
