"""One target into XX gates in one compiled call.

The stages are those of a batch. For a single target, entering each from Python would take three
times as long as running them all.
"""

from typing import Any

import numpy as np

from monodromy_exact._arrays import BoolArray, ComplexArray, FloatArray, IntArray
from monodromy_exact._jit import kernel
from monodromy_exact.circuits import Circuit
from monodromy_exact.synthesis._assembly import assemble, write_matrices
from monodromy_exact.synthesis._batch import interleave
from monodromy_exact.synthesis._fixed import FixedPlanner
from monodromy_exact.synthesis._selection import WordTable, select, spell
from monodromy_exact.synthesis._targets import Decomposed, decompose_into, harmless_defect
from monodromy_exact.synthesis._xx import StepTable, realize_xx, step_table


class Shortcut:
    """Gives the circuit for a (1, 4, 4) array, or None if the target is rounded, bad or fails."""

    def __init__(self, planner: FixedPlanner, atol: float):
        self._operations = planner.operations
        self._depth = max(len(word.indices) for word in planner.words)
        # numba takes plain tuples in faster than named ones.
        self._tables = tuple(planner.table), tuple(planner.gates), tuple(step_table())
        self._options = *planner.options, atol, harmless_defect(atol)

    def __call__(self, target: ComplexArray) -> Circuit | None:
        depth = self._depth
        members, trajectory = np.empty(depth, np.int64), np.empty((depth, 3))
        matrices = np.empty((depth + 1, 2, 2, 2), np.complex128)
        present = np.empty((depth + 1, 2), np.bool_)
        length, phase, cost, mirrored, infidelity = _solve_one(
            *self._tables, self._options, target, members, trajectory, matrices, present
        )
        if length < 0:
            return None
        word = [self._operations[member] for member in members[:length].tolist()]
        return Circuit(
            interleave(word, matrices, present),
            global_phase=phase,
            cost=cost,
            mirrored=mirrored,
            infidelity=infidelity,
            trajectory=trajectory[:length],
        )


@kernel
def _solve_one(
    word_arrays: Any,
    gate_arrays: Any,
    step_arrays: Any,
    options: tuple[bool, bool, float, float],
    target: ComplexArray,
    members: IntArray,
    trajectory: FloatArray,
    matrices: ComplexArray,
    present: BoolArray,
) -> tuple[int, float, float, bool, float]:
    table, gates, steps = WordTable(*word_arrays), Decomposed(*gate_arrays), StepTable(*step_arrays)
    approximate, may_mirror, atol, harmless = options
    frames, points, numbers = np.empty((2, 2, 4)), np.empty((2, 3)), np.empty(4)
    atols, costs, phases, losses = numbers[:1], numbers[1:2], numbers[2:3], numbers[3:]
    decomposed, reached = Decomposed(target, frames[:1], points[:1], frames[1:]), points[1:]
    if decompose_into(decomposed, atols) > harmless:
        return -1, 0.0, 0.0, False, 0.0
    atols[0] = atol
    words, starts, mirrored = np.empty(1, np.int64), np.empty(2, np.int64), np.empty(1, np.bool_)
    length = select(
        table, points[:1], atols, approximate, may_mirror, words, mirrored, reached, costs
    )
    spell(table, words, starts, members)
    layers = np.empty((length + 1, 2, 4))
    realize_xx(steps, gates.points, starts, members, reached, layers, trajectory)
    failed = assemble(
        decomposed, atols, approximate, gates, starts, members, mirrored, reached,
        layers, phases, losses, np.empty((4, 4), np.complex128),
    )  # fmt: skip
    write_matrices(layers, matrices, present)
    return (
        length if failed < 0 else -1,
        float(phases[0]),
        float(costs[0]),
        bool(mirrored[0]),
        float(losses[0]),
    )
