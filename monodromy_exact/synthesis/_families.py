"""The planner for gate sets with continuous families: words and angles, and the gates they make."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from monodromy_exact._arrays import ComplexArray, FloatArray, IntArray
from monodromy_exact._jit import kernel
from monodromy_exact._tolerances import COST_NOISE, SHARE_OF_ATOL_PER_BOUND
from monodromy_exact.alcove._angles import nearest_rational
from monodromy_exact.alcove._horn import DOUBLE_ALCOVE_ROWS, SUBSETS, bound_rows
from monodromy_exact.alcove._layers import Triple, load_point, store_point
from monodromy_exact.circuits import Operation
from monodromy_exact.gatesets import GateSet
from monodromy_exact.gatesets._search import Limits
from monodromy_exact.synthesis._explanation import Exclusion, as_constraint
from monodromy_exact.synthesis._plan import Choice, Plan, operation_of
from monodromy_exact.synthesis._projection import entry_bound, project
from monodromy_exact.synthesis._selection import mirror_point
from monodromy_exact.synthesis._targets import decompose_all
from monodromy_exact.synthesis.continuous import (
    FamilyTables,
    cheaper_words,
    family_tables,
    member_gate,
    member_matrix,
    plan_word,
)
from monodromy_exact.synthesis.general._trajectory import append_gate, subset_sums

_BOUNDS = len(SUBSETS)
_ROWS = np.array([[*bound_rows([0] * _BOUNDS), *DOUBLE_ALCOVE_ROWS]], float)
_TOLERANCE_PER_ATOL = SHARE_OF_ATOL_PER_BOUND / math.pi


class FamilyPlanner:
    """Chooses a word and its angles together. Each target gets gates of its own."""

    def __init__(self, gate_set: GateSet, approximate: bool, mirror: bool, **limits: int):
        self._gate_set = gate_set
        self._options = approximate, mirror
        Limits(**limits)  # refuses what is no positive integer
        self._tables = family_tables(gate_set, **limits)

    def choose(self, points: FloatArray, atols: FloatArray) -> Choice:
        """The side, the point and the cost of the best word for each class."""
        return self._search(points, atols)[0]

    def plan(self, points: FloatArray, atols: FloatArray) -> Plan:
        """The best word for each class."""
        choice, starts, kinds, angles = self._search(points, atols)
        is_new = np.ones(len(kinds), np.bool_)  # a word often repeats one gate
        is_new[1:] = (kinds[1:] != kinds[:-1]) | (angles[1:] != angles[:-1]).any(axis=1)
        members, kinds, angles = is_new.cumsum(dtype=np.int64) - 1, kinds[is_new], angles[is_new]
        matrices = np.empty((len(kinds), 4, 4), np.complex128)
        _write_members(self._tables, kinds, angles, matrices)
        gates = decompose_all(matrices)[0]
        _move_inside(
            self._tables.rules, _ROWS.copy(), gates.points, starts, members, choice.reached
        )
        operations = _Operations(self._gate_set, kinds, angles)
        return Plan(gates, operations, self._tables.all_xx, starts, members, *choice)

    def _search(
        self, points: FloatArray, atols: FloatArray
    ) -> tuple[Choice, IntArray, IntArray, FloatArray]:
        n = len(points)
        room = (n + 1) * self._tables.max_length
        starts, kinds, angles = (
            np.empty(n + 1, np.int64),
            np.empty(room, np.int64),
            np.empty((room, 3)),
        )
        choice = Choice(np.empty(n, np.bool_), np.empty((n, 3)), np.empty(n))
        _search_all(self._tables, points, atols, *self._options, starts, kinds, angles, choice)
        return choice, starts, kinds[: starts[n]], angles[: starts[n]]

    def exclusions(
        self, point: Triple, mirrored: bool, cost: float, atol: float
    ) -> tuple[list[Exclusion], bool]:
        """How the candidate words that can cost less than `cost` fare at a point; and False, as
        words that cannot be the best anywhere are not candidates."""
        names = list(map(str, (*self._gate_set.gates, *self._gate_set.families)))
        tie, found = COST_NOISE * (cost + self._tables.steepest), []
        for verdict in cheaper_words(self._tables, point, cost - tie, _TOLERANCE_PER_ATOL * atol):
            word, price = tuple(names[member] for member in verdict.members), float(verdict.cost)
            if verdict.row is not None:
                scale = max(map(abs, verdict.row[1:])) or 1.0
                inequality = as_constraint([nearest_rational(c / scale) for c in verdict.row])
                violation = verdict.violation / scale
                found.append(Exclusion(word, price, mirrored, (inequality,), violation))
            elif price > cost + tie:
                found.append(Exclusion(word, price, mirrored, (), 0.0))
        return found, False


class _Operations(Sequence[Operation]):
    """The gates that were chosen from the families. Each is made when it is asked for."""

    def __init__(self, gate_set: GateSet, kinds: IntArray, angles: FloatArray):
        self._gate_set, self._kinds, self._angles = gate_set, kinds, angles

    def __len__(self) -> int:
        return len(self._kinds)

    def __getitem__(self, index: Any) -> Any:
        return operation_of(member_gate(self._gate_set, self._kinds[index], self._angles[index]))


@kernel
def _search_all(
    tables: FamilyTables,
    points: FloatArray,
    atols: FloatArray,
    approximate: bool,
    may_mirror: bool,
    starts: IntArray,
    kinds: IntArray,
    angles: FloatArray,
    choice: Choice,
) -> None:
    """Write the words one after another. Where the solver fails, the word is empty and the cost
    is NaN. The word for the mirror image is written after the other, and moved up if it wins."""
    (mirrored, reached, costs), scratch = choice, np.empty((2, 3))
    starts[0] = 0
    for k in range(len(points)):
        a, start, shortest, least = load_point(points, k), starts[k], 0, math.inf
        for side in range(2 if may_mirror else 1):
            store_point(scratch, 0, mirror_point(a) if side else a)
            at, tolerance = start + shortest, _TOLERANCE_PER_ATOL * atols[k]
            length, cost, loss = plan_word(
                tables, scratch[0], tolerance, approximate, kinds[at:], angles[at:], scratch[1]
            )
            if length < 0:
                shortest, mirrored[k], costs[k] = 0, False, math.nan
                store_point(reached, k, a)
                break
            tie = COST_NOISE * (cost + loss + tables.steepest)
            if cost + loss <= least + tie if length < shortest else cost + loss < least - tie:
                shortest, least, mirrored[k], costs[k] = length, cost + loss, side == 1, cost
                store_point(reached, k, load_point(scratch, 1))
                for j in range(length):
                    kinds[start + j] = kinds[at + j]
                    store_point(angles, start + j, load_point(angles, at + j))
        starts[k + 1] = start + shortest


@kernel
def _write_members(
    tables: FamilyTables, kinds: IntArray, angles: FloatArray, out: ComplexArray
) -> None:
    for k in range(len(kinds)):
        member_matrix(tables, kinds[k], angles[k], out[k])


@kernel
def _move_inside(
    rules: IntArray,
    rows: FloatArray,
    gates: FloatArray,
    starts: IntArray,
    members: IntArray,
    reached: FloatArray,
) -> None:
    """Project each point, which may miss by its tolerance, onto the region of its word's gates."""
    bounds, sums = np.empty((2, _BOUNDS)), np.empty(_BOUNDS)
    for k in range(len(reached)):
        subset_sums(0.0, 0.0, 0.0, bounds[starts[k] % 2])
        for slot in range(starts[k], starts[k + 1]):
            a1, a2, a3 = load_point(gates, members[slot])
            subset_sums(a1, a2, a3, sums)
            append_gate(bounds[slot % 2], sums, rules, bounds[1 - slot % 2])
        for row in range(_BOUNDS):
            rows[0, row, 0] = -bounds[starts[k + 1] % 2, row]
        a = load_point(reached, k)
        direct, (b1, b2, b3) = project(rows, 0, a), project(rows, 0, (0.5 - a[0], a[1], -a[2]))
        across = (0.5 - b1, b2, -b3)
        store_point(
            reached, k, across if entry_bound(across, a) < entry_bound(direct, a) else direct
        )
