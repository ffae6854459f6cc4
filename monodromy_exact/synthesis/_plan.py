"""What a planner hands on: for each target a word, and the class that the word is to reach."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from monodromy_exact._arrays import BoolArray, FloatArray, IntArray
from monodromy_exact._jit import kernel
from monodromy_exact.alcove import Gate
from monodromy_exact.circuits import Operation
from monodromy_exact.synthesis._targets import Decomposed
from monodromy_exact.synthesis._xx import realize_xx, step_table
from monodromy_exact.synthesis.general import realize_word, rule_table


class Choice(NamedTuple):
    """The last three arrays of a `Plan`, which are all that its price depends on."""

    mirrored: BoolArray
    reached: FloatArray
    costs: FloatArray


class Plan(NamedTuple):
    """The words for n targets. Word k is `members[starts[k]:starts[k + 1]]`, in time order.

    Attributes:
        gates: What `members` are positions in.
        operations: The same gates, as circuits hold them.
        all_xx: Whether all are of XX type.
        starts: (n + 1,).
        members: (starts[n],).
        mirrored: (n,). Whether the word is for SWAP times the target.
        reached: (n, 3). A point of the word's region, near that of the (mirrored) target.
        costs: (n,).
    """

    gates: Decomposed
    operations: Sequence[Operation]
    all_xx: bool
    starts: IntArray
    members: IntArray
    mirrored: BoolArray
    reached: FloatArray
    costs: FloatArray


def operation_of(gate: Gate) -> Operation:
    """A gate on qubits 0 and 1."""
    return Operation(gate.name, (0, 1), gate.matrix, gate)


def realize(plan: Plan) -> tuple[FloatArray, FloatArray]:
    """The local layers that make each word of canonical gates into CAN(reached), and the class
    after each gate. A word has one layer more than gates, so those of word k begin at
    `starts[k] + k`."""
    gates, _, all_xx, starts, members, _, reached, _ = plan
    layers, trajectory = np.empty((len(members) + len(reached), 2, 4)), np.empty((len(members), 3))
    if all_xx:
        realize_xx(step_table(), gates.points, starts, members, reached, layers, trajectory)
    else:
        _realize_each(rule_table(), gates.points[members], starts, reached, layers, trajectory)
    return layers, trajectory


@kernel
def _realize_each(
    rules: IntArray,
    gates: FloatArray,
    starts: IntArray,
    reached: FloatArray,
    layers: FloatArray,
    trajectory: FloatArray,
) -> None:
    for k in range(len(reached)):
        start, end = starts[k], starts[k + 1]
        realize_word(
            gates[start:end], reached[k], rules, layers[k + start :], trajectory[start:end]
        )
