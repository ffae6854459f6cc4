"""A Qiskit `Target` as a device: each edge with its own gates, directions, errors and bounds."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from qiskit.circuit import CircuitInstruction
from qiskit.quantum_info import Operator
from qiskit.transpiler import Target

from monodromy_exact._arrays import ComplexArray
from monodromy_exact.alcove import Gate, GateFamily
from monodromy_exact.alcove._classes import IDENTITY, SWAP
from monodromy_exact.gatesets import GateSet
from monodromy_exact.transpiler._devices import Link, Placement, degraded, same_matrix
from monodromy_exact.transpiler._natives import (
    FAMILIES,
    Bounds,
    Native,
    is_parametrised,
    is_two_qubit_gate,
    natives_of,
)
from monodromy_exact.transpiler._settings import Settings

_Offer = tuple[str, bool]
"""The name of an instruction, and whether it acts on the pair the other way round."""

_Calibration = tuple[_Offer, float | None, float | None]
"""An offer with its error and its duration."""


class TargetDevice:
    """Reads an edge when it is first asked for, so the size of the target does not matter."""

    def __init__(self, target: Target, settings: Settings):
        self._target = target
        self.uniform = target.qargs is None
        self._settings = settings
        self._size = len(target)
        self._entanglers = [
            (name, target[name])  # its properties by qubits, where None stands for all qubits
            for name in sorted(target.operation_names)
            if is_two_qubit_gate(target.operation_from_name(name))
        ]
        self._natives: dict[_Offer, list[Native]] = {}
        self._links: dict[tuple[_Calibration, ...], Link | None] = {}
        self._edges: dict[tuple[int, int], Link | None] = {}

    def link(self, first: int, second: int) -> Link | None:
        """See `Device`."""
        if (first, second) not in self._edges:
            offered = (*self._read((first, second), False), *self._read((second, first), True))
            if offered not in self._links:
                self._links[offered] = self._new_link(offered)
            self._edges[first, second] = self._links[offered]
        return self._edges[first, second]

    def keeps(self, instruction: CircuitInstruction, qubits: Sequence[int]) -> bool:
        """Besides native instructions, unbound gates are kept on an edge that takes any angle.

        Qiskit's translator turns those into one native gate, where their definitions have two.
        """
        if self._supports(instruction.name, qubits, instruction.params):
            return True
        if len(qubits) != 2 or not instruction.is_standard_gate():
            return False
        names = self._names(tuple(qubits)) | self._names(tuple(reversed(qubits)))
        return any(
            is_parametrised(self._target.operation_from_name(name))
            and not self._target.gate_has_angle_bounds(name)
            for name in names & FAMILIES.keys()
        )

    def interchangeable(self, name: str, first: int, second: int) -> bool:
        """See `Device`."""
        return self._supports(name, [second]) or not self._supports(name, [first])

    def describes(self, target: Target, settings: Settings) -> bool:
        """Whether this was made from these, and the target has gained no instruction since."""
        return target is self._target and (settings, len(target)) == (self._settings, self._size)

    def names_on(self, qubit: int) -> set[str]:
        """The instructions that run on one qubit."""
        return self._names((qubit,))

    def forget_calibrations(self) -> None:
        """Read each edge's errors and durations again, for they can be updated in place."""
        self._edges.clear()

    def _supports(self, name: str, qubits: Sequence[int], parameters: Any = None) -> bool:
        where = None if self.uniform else tuple(qubits)
        return self._target.instruction_supported(name, where, parameters=parameters)

    def _names(self, qubits: tuple[int, ...]) -> set[str]:
        if self.uniform:
            return set(self._target.operation_names)
        try:
            return self._target.operation_names_for_qargs(qubits)
        except KeyError:
            return set()

    def _read(self, qubits: tuple[int, int], flipped: bool) -> list[_Calibration]:
        calibrations = []
        for name, entries in self._entanglers:
            where = qubits if qubits in entries else None
            if where in entries and self._natives_of((name, flipped)):
                known = entries[where]
                error, duration = (None, None) if known is None else (known.error, known.duration)
                calibrations.append(((name, flipped), error, duration))
        return calibrations

    def _natives_of(self, offer: _Offer) -> list[Native]:
        if offer not in self._natives:
            name, flipped = offer
            operation = self._target.operation_from_name(name)
            bounds = self._bounds[name] if self._target.gate_has_angle_bounds(name) else None
            self._natives[offer] = natives_of(name, operation, bounds, flipped)
        return self._natives[offer]

    @cached_property
    def _bounds(self) -> dict[str, Bounds | None]:
        """A `Target` can test an angle, but shows the bounds themselves only in its state."""
        entries = self._target.__getstate__()["base"]["gate_map"]
        return {name: entry.get("angle_bounds") for name, entry in entries.items()}

    def _new_link(self, offered: tuple[_Calibration, ...]) -> Link | None:
        natives = {offer: self._natives[offer] for offer, _, _ in offered}
        if not any(_entangles(native.member) for some in natives.values() for native in some):
            return None
        return _TargetLink(self._target, natives, offered, self._settings)


def _entangles(member: Gate | GateFamily) -> bool:
    return isinstance(member, GateFamily) or member.coordinates not in (IDENTITY, SWAP)


def _costs(offered: Sequence[_Calibration], degree: float | None) -> tuple[list[float], bool]:
    """The cost of each offer, and whether these are infidelities to approximate against.

    Exact synthesis goes by errors if all are known, or else by durations, or else counts gates.
    """
    errors = [_known(error) for _, error, _ in offered]
    durations = [_known(duration) for _, _, duration in offered]
    if degree != 1:
        worst = max(error or 0.0 for error in errors)  # a gate with no figure is not a perfect one
        charged = [degraded(worst if error is None else error, degree) for error in errors]
        if any(charged):
            return charged, True
    for figures in (errors, durations):
        if None not in figures and any(figures):
            return [figure or 0.0 for figure in figures], False
    return [1.0] * len(offered), False


def _known(figure: float | None) -> float | None:
    return figure if figure is not None and 0 <= figure < math.inf else None


class _TargetLink(Link):
    def __init__(
        self,
        target: Target,
        natives: dict[_Offer, list[Native]],
        offered: Sequence[_Calibration],
        settings: Settings,
    ):
        figures, approximate = _costs(offered, settings.approximation_degree)
        self._target = target
        self._costs = costs = dict(zip(natives, figures, strict=True))
        self._natives: dict[Gate | str, Native] = {}
        prices: dict[Gate | GateFamily, float] = {}
        for name, flipped in _cheaper_directions(costs):
            for native in natives[name, flipped]:
                member = native.member
                key = member if isinstance(member, Gate) else member.kind
                if self._natives.setdefault(key, native) is native:
                    prices[member] = costs[name, flipped]
        # Only ratios matter to exact synthesis, so all edges with one gate share a synthesizer.
        unit = 1.0 if approximate else max(prices.values()) or 1.0
        gates = GateSet({member: cost / unit for member, cost in prices.items()})
        super().__init__(gates, approximate, settings, unit)

    def place(self, gate: Gate) -> Placement:
        return (self._natives.get(gate) or self._natives[gate.kind]).place(gate)

    def price(self, instruction: CircuitInstruction, matrix: ComplexArray, flipped: bool) -> float:
        name = instruction.name
        if (name, flipped) not in self._costs:
            return math.inf
        if name == "unitary":
            native = same_matrix(matrix, Operator(self._target.operation_from_name(name)).data)
        else:
            parameters = instruction.params
            native = not parameters or self._target.instruction_supported(
                name, None, None, parameters
            )
        return self._costs[name, flipped] if native else math.inf


def _cheaper_directions(costs: dict[_Offer, float]) -> list[_Offer]:
    """Each instruction once, the cheapest first: its two directions are of one class."""
    directions: dict[str, bool] = {}
    for name, flipped in sorted(costs, key=costs.__getitem__):
        directions.setdefault(name, flipped)
    return list(directions.items())
