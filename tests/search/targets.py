"""Targets built by Qiskit, and the check that Qiskit makes of each result."""

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import QFTGate
from qiskit.quantum_info import Operator

LINE = [(0, 1), (1, 2)]
TRIANGLE = [(0, 1), (1, 2), (0, 2)]


def built(wires, *gates):
    circuit = QuantumCircuit(wires)
    for name, *arguments in gates:
        getattr(circuit, name)(*arguments)
    return Operator(circuit).data


TARGETS = {
    "toffoli": built(3, ("ccx", 0, 1, 2)),
    "fredkin": built(3, ("cswap", 0, 1, 2)),
    "peres": built(3, ("ccx", 0, 1, 2), ("cx", 0, 1)),
    "or": built(3, ("x", [0, 1]), ("ccx", 0, 1, 2), ("x", [0, 1, 2])),
    "qft": Operator(QFTGate(3)).data,
}
TOFFOLI = TARGETS["toffoli"]


def ising(steps, dt):
    step = built(3, ("rzz", 2 * dt, 0, 1), ("rzz", 2 * dt, 1, 2), ("rx", 1.4 * dt, [0, 1, 2]))
    return np.linalg.matrix_power(step, steps)


def check(circuit, target, edges, atol=1e-12):
    """The circuit is the target, keeps to the directed edges, and merges its local gates."""
    unitary = Operator(circuit.to_qiskit()).data
    assert abs((unitary if np.ndim(target) == 2 else unitary[:, 0]) - target).max() <= atol
    assert circuit.infidelity <= len(unitary) * atol**2
    after_local = set()
    for operation in circuit.operations:
        if len(operation.qubits) == 1:
            assert operation.name == "u"
            assert operation.qubits[0] not in after_local
            after_local.add(operation.qubits[0])
        else:
            assert operation.qubits in edges
            assert np.array_equal(operation.matrix, operation.gate.matrix)
            after_local -= set(operation.qubits)
