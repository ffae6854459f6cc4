"""Synthesis of one unitary at a time, which is how Qiskit's own passes ask for it."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit.converters import circuit_to_dag
from qiskit.dagcircuit import DAGCircuit
from qiskit.transpiler import Target
from qiskit.transpiler.passes import Optimize1qGatesDecomposition

from monodromy_exact._arrays import ComplexArray
from monodromy_exact.transpiler._output import Output
from monodromy_exact.transpiler._settings import Settings
from monodromy_exact.transpiler._target import TargetDevice

_TWO_QUBITS = QuantumCircuit(2)
_latest: TargetDevice | None = None


def synthesize_on_edge(
    unitary: ComplexArray, target: Target, qubits: Sequence[int], settings: Settings
) -> DAGCircuit | None:
    """The best circuit in the instructions of two qubits, or None if they have no entangler."""
    device = _device_for(target, settings)
    link = device.link(*qubits)
    if link is None:
        return None
    circuit, output = link.synthesizer(unitary), Output(_TWO_QUBITS)
    for operation in circuit.operations:
        if operation.gate is None:
            output.local(operation.qubits[0], operation.matrix)
        else:
            output.place(link.place(operation.gate), 0, 1)
    dag = circuit_to_dag(output.finish([circuit.global_phase]), copy_operations=False)
    basis = device.names_on(qubits[0]) & device.names_on(qubits[1])
    return dag if "u" in basis else _one_qubit_pass(frozenset(basis)).run(dag)


def _device_for(target: Target, settings: Settings) -> TargetDevice:
    """Calls come in runs for one target, so what has been read of the latest is kept."""
    global _latest
    device = _latest
    if device is None or not device.describes(target, settings):
        device = _latest = TargetDevice(target, settings)
    device.forget_calibrations()
    return device


@lru_cache(maxsize=16)
def _one_qubit_pass(basis: frozenset[str]) -> Any:
    return Optimize1qGatesDecomposition(sorted(basis))
