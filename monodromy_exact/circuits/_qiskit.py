"""Export to Qiskit. Importing this module imports Qiskit.

Gates with angles are made by `CircuitInstruction.from_standard`, which stays inside Qiskit's
compiled core and is some ten times as fast as making a gate object.
"""

import math
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

import numpy as np
from qiskit import circuit as qiskit_circuit
from qiskit.circuit import CircuitInstruction, QuantumCircuit, QuantumRegister, library

from monodromy_exact._arrays import ComplexArray
from monodromy_exact.alcove import Gate
from monodromy_exact.circuits._canonical import canonical_circuit, gate_of
from monodromy_exact.circuits._circuit import Circuit, Operation
from monodromy_exact.circuits._identifiers import identifier
from monodromy_exact.circuits._one_qubit import euler_angles, is_standard

STANDARD_GATES = library.get_standard_gate_name_mapping()
U_GATE = STANDARD_GATES["u"]._standard_gate

_HALF = Fraction(1, 2)
_ROOTS = {("cx", _HALF): "csx", ("cz", _HALF): "cs", ("cz", -_HALF): "csdg"}
_CALLS = {kind: STANDARD_GATES[kind]._standard_gate for kind in ("rxx", "ryy", "rzz", "rzx", "cp")}


class NamedGate(qiskit_circuit.Gate):
    """A gate that Qiskit lacks, with its exact matrix and, on demand, a definition."""

    def __init__(self, gate: Gate):
        super().__init__(identifier(gate.name), 2, [], label=gate.name)
        self.gate = gate

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> ComplexArray:
        return np.array(self.gate.matrix, dtype=dtype)

    def _define(self) -> None:
        self.definition = to_qiskit(canonical_circuit(self.gate.matrix))


def to_qiskit(circuit: Circuit) -> QuantumCircuit:
    """The `QuantumCircuit` for a circuit on qubits."""
    register, wires = _register(len(circuit.dimensions))
    standard = CircuitInstruction.from_standard
    phase = circuit.global_phase
    instructions = []
    for operation in circuit.operations:
        name, qubits, matrix, gate = operation
        if gate is None and len(qubits) == 1 and (name == "u" or not is_standard(operation)):
            angles, left_out = euler_angles(matrix)
            phase += left_out
            instructions.append(standard(U_GATE, (wires[qubits[0]],), angles))
        else:
            prototype = _other(operation) if gate is None else instruction_for(gate)
            instructions.append(prototype.replace(None, [wires[q] for q in qubits]))
    result = QuantumCircuit(register, name="circuit", global_phase=phase)
    result._data.extend(instructions)
    return result


@cache
def _register(size: int) -> tuple[QuantumRegister, list[Any]]:
    register = QuantumRegister(size, "q")
    return register, list(register)


def _other(operation: Operation) -> CircuitInstruction:
    if len(operation.qubits) == 1:
        return CircuitInstruction(STANDARD_GATES[operation.name])
    if len(operation.qubits) == 2:
        return instruction_for(gate_of(operation))
    return CircuitInstruction(library.UnitaryGate(operation.matrix, label=operation.name))


def instruction_for(gate: Gate) -> CircuitInstruction:
    """An instruction, on no qubits yet, that applies a gate."""
    if gate.source is None and gate.kind in _CALLS:
        return CircuitInstruction.from_standard(_CALLS[gate.kind], (), gate.params)
    return _cached_instruction(gate, id(gate.source))


@lru_cache(maxsize=1024)
def _cached_instruction(gate: Gate, _source: int) -> CircuitInstruction:
    """Equal gates may have different sources, so the source's identity is part of the key."""
    return CircuitInstruction(_operation_for(gate))


def _operation_for(gate: Gate) -> Any:
    if isinstance(gate.source, qiskit_circuit.Instruction):
        return gate.source
    kind, exponent = gate.kind, gate.exponent
    if kind in _CALLS:
        return type(STANDARD_GATES[kind])(*gate.params)
    if kind == "xy":
        return library.XXPlusYYGate(*gate.params)
    if kind in ("cx", "cz", "ecr", "iswap", "swap") and exponent == 1:
        return STANDARD_GATES[kind]
    if (kind, exponent) in _ROOTS:
        return STANDARD_GATES[_ROOTS[kind, exponent]]
    if kind == "cz":
        return library.CPhaseGate(math.pi * exponent)
    if kind == "iswap":
        return library.XXPlusYYGate(-math.pi * exponent)
    return NamedGate(gate)
