"""Whole programs in a gate set: what they cost, and their OpenQASM 3."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from qiskit import circuit as qiskit_circuit
from qiskit import qasm3
from qiskit.circuit import CircuitInstruction, ParameterExpression, QuantumCircuit

from monodromy_exact.circuits._qasm import QasmWriter
from monodromy_exact.circuits._qiskit import STANDARD_GATES
from monodromy_exact.errors import InputError
from monodromy_exact.transpiler._blocks import Block, Blocks, Step, matrix_of
from monodromy_exact.transpiler._devices import GateSetDevice

_INCLUDE = 'include "stdgates.inc";\n'


class Tally(NamedTuple):
    """The two-qubit gates of a program, by name, and their total cost."""

    gates: dict[str, int]
    cost: float


def tally(circuit: QuantumCircuit, device: GateSetDevice) -> Tally:
    """Count and price the two-qubit gates; the body of a branch or a loop counts once.

    A gate that is not in the set costs what its cheapest exact circuit does.
    """
    names: Counter[str] = Counter()
    cost, foreign = 0.0, []
    for step in _steps(circuit, device):
        gate, price = device.native(step.instruction, step.matrix)
        if gate is None:
            names[step.instruction.name] += 1
            foreign.append(step.matrix)
        else:
            names[gate.name.partition("(")[0]] += 1  # a family's members count together
            cost += price
    if foreign:
        cost += float(device.exact_costs(np.array(foreign)).sum())
    return Tally(dict(sorted(names.items())), cost)


def _steps(circuit: QuantumCircuit, device: GateSetDevice) -> Iterator[Step]:
    for item in Blocks(circuit, device, range(circuit.num_qubits)).items:
        if isinstance(item, Block):
            yield from item.steps
        elif item.instruction.is_control_flow():
            for body in item.instruction.operation.blocks:
                yield from _steps(body, device)


def to_qasm3(circuit: QuantumCircuit, device: GateSetDevice) -> str:
    """The program for a circuit that has been rewritten for `device`.

    Qiskit writes the statements. The gate definitions and the global phase are ours, because it
    drops every phase and rounds the angles of definitions.
    """
    writer = QasmWriter(3, taken=[parameter.name for parameter in circuit.parameters])
    renamed = _with_our_names(circuit, device, writer)
    try:
        text = qasm3.dumps(renamed, basis_gates=["U", *writer.definitions], disable_constants=True)
    except qasm3.QASM3ExporterError as error:
        raise InputError(
            f"the program cannot be written as OpenQASM 3: {error.message}; "
            "if it has opaque gates, define them"
        ) from error
    phase = circuit.global_phase
    is_symbolic = isinstance(phase, ParameterExpression)
    ending = [f"gphase({phase});"] if is_symbolic else writer.phase(phase)
    head, _, body = text.partition(_INCLUDE)
    lines = [*writer.definitions.values(), *body.splitlines(), *ending]
    return head + _INCLUDE + "".join(f"{line}\n" for line in lines)


def _with_our_names(
    circuit: QuantumCircuit, device: GateSetDevice, writer: QasmWriter
) -> QuantumCircuit:
    result = circuit.copy_empty_like()
    for instruction in circuit.data:
        if instruction.is_control_flow():
            operation = instruction.operation
            bodies = [_with_our_names(body, device, writer) for body in operation.blocks]
            instruction = instruction.replace(operation=operation.replace_blocks(bodies))
        elif len(instruction.qubits) == 2 and (matrix := matrix_of(instruction)) is not None:
            gate, _ = device.native(instruction, matrix)
            if gate is not None:
                instruction = _call(*writer.call(gate), instruction, writer)
        result._append(instruction)
    return result


def _call(
    name: str, angles: tuple[float, ...], old: CircuitInstruction, writer: QasmWriter
) -> CircuitInstruction:
    if name in writer.definitions:
        return CircuitInstruction(qiskit_circuit.Gate(name, 2, list(angles)), old.qubits)
    return CircuitInstruction(STANDARD_GATES[name].base_class(*angles), old.qubits)
