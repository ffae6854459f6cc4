"""Synthesized circuits, kept in arrays until someone asks for one."""

import operator
from collections.abc import Iterator, Sequence
from typing import NamedTuple, overload

import numpy as np

from monodromy_exact._arrays import BoolArray, ComplexArray, FloatArray, IntArray
from monodromy_exact.alcove import Gate
from monodromy_exact.circuits import Circuit, Operation
from monodromy_exact.synthesis._assembly import write_matrices

CHUNK = 2048
"""Targets are solved this many at a time, which bounds the memory in use and fits the cache."""

_new_tuple = tuple.__new__  # makes an `Operation` in a third of the time of its constructor


class Solved(NamedTuple):
    """The checked circuits of one chunk of targets, laid out as in `Plan` and `realize`."""

    operations: Sequence[Operation]
    starts: IntArray
    members: IntArray
    layers: FloatArray
    trajectory: FloatArray
    phases: FloatArray
    costs: FloatArray
    mirrored: BoolArray
    infidelities: FloatArray

    def circuit(self, k: int) -> Circuit:
        """Circuit number `k`."""
        start, end = self.starts.item(k), self.starts.item(k + 1)
        members = self.members[start:end].tolist()
        distinct = {member: self.operations[member] for member in set(members)}
        word = [distinct[member] for member in members]
        return Circuit(
            interleave(word, *_as_matrices(self.layers[k + start : k + end + 1])),
            global_phase=self.phases.item(k),
            cost=self.costs.item(k),
            mirrored=self.mirrored.item(k),
            infidelity=self.infidelities.item(k),
            trajectory=self.trajectory[start:end].copy(),
        )


def interleave(
    word: list[Operation], matrices: ComplexArray, present: BoolArray
) -> tuple[Operation, ...]:
    """The gates of a word between its layers, which are as `write_matrices` leaves them."""
    operations = []
    for slot, (first, second) in enumerate(present[: len(word) + 1].tolist()):
        if slot:
            operations.append(word[slot - 1])
        if first:
            operations.append(_new_tuple(Operation, ("u", (0,), matrices[slot, 0], None)))
        if second:
            operations.append(_new_tuple(Operation, ("u", (1,), matrices[slot, 1], None)))
    return tuple(operations)


def _as_matrices(layers: FloatArray) -> tuple[ComplexArray, BoolArray]:
    n = len(layers)
    matrices, present = np.empty((n, 2, 2, 2), np.complex128), np.empty((n, 2), np.bool_)
    write_matrices(layers, matrices, present)
    return matrices, present


class BatchArrays(NamedTuple):
    """All the circuits of a batch, for code that has no time for `Circuit` objects.

    Attributes:
        gates: What `members` are positions in. All act on the qubits (0, 1).
        starts: Circuit k has the gates `members[starts[k]:starts[k + 1]]`, in time order.
        members: See `starts`.
        layers: `[row, qubit]` is a 2x2 matrix. The rows of circuit k begin at `starts[k] + k`,
            with the layer before its first gate.
        present: `[row, qubit]` is False where that matrix is the identity.
        phases: The global phase of each circuit.
    """

    gates: tuple[Gate, ...]
    starts: IntArray
    members: IntArray
    layers: ComplexArray
    present: BoolArray
    phases: FloatArray


class CircuitBatch(Sequence[Circuit]):
    """The circuits that `Synthesizer.batch` found. Each is built when it is indexed.

    Attributes:
        costs: The `cost` of each circuit, as a read-only array.
        infidelities: The same for `infidelity`.
        mirrored: The same for `mirrored`.

    >>> import monodromy_exact as mx
    >>> circuits = mx.Synthesizer("cx").batch([mx.gate(name) for name in ("cz", "iswap", "swap")])
    >>> circuits
    <CircuitBatch of 3 circuits, mean cost 2>
    >>> circuits.costs, circuits[-1].word
    (array([1., 2., 3.]), ('cx', 'cx', 'cx'))
    """

    def __init__(self, chunks: Sequence[Solved]):
        self._chunks = chunks
        self.costs: FloatArray = self._joined("costs")
        self.infidelities: FloatArray = self._joined("infidelities")
        self.mirrored: BoolArray = self._joined("mirrored")

    def _joined(self, field: str) -> np.ndarray:
        joined = np.concatenate([getattr(chunk, field) for chunk in self._chunks])
        joined.flags.writeable = False
        return joined

    def __len__(self) -> int:
        return len(self.costs)

    @overload
    def __getitem__(self, index: int) -> Circuit: ...
    @overload
    def __getitem__(self, index: slice) -> list[Circuit]: ...
    def __getitem__(self, index: int | slice) -> Circuit | list[Circuit]:
        if isinstance(index, slice):
            return [self[k] for k in range(len(self))[index]]
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no circuit {index} in a batch of {len(self)}")
        chunk, k = divmod(operator.index(index) % len(self), CHUNK)
        return self._chunks[chunk].circuit(k)

    def __iter__(self) -> Iterator[Circuit]:
        for chunk in self._chunks:
            yield from map(chunk.circuit, range(len(chunk.costs)))

    def __repr__(self) -> str:
        mean = f", mean cost {self.costs.mean():g}" if len(self) else ""
        return f"<CircuitBatch of {len(self):,} circuit{'s' * (len(self) != 1)}{mean}>"

    def _arrays(self) -> BatchArrays:
        gates: list[Gate] = []
        members, offset, listed = [], 0, None
        for chunk in self._chunks:
            if chunk.operations is not listed:  # chunks share fixed gates, but no family members
                offset, listed = len(gates), chunk.operations
                gates += [operation.gate for operation in listed if operation.gate]
            members.append(chunk.members + offset)
        starts = np.concatenate([[0], *(np.diff(chunk.starts) for chunk in self._chunks)]).cumsum()
        layers = np.concatenate([chunk.layers for chunk in self._chunks])
        return BatchArrays(
            tuple(gates),
            starts,
            np.concatenate(members),
            *_as_matrices(layers),
            self._joined("phases"),
        )
