import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator
from qiskit.synthesis import gridsynth_unitary

import monodromy_exact as mx
from monodromy_exact.mixing._gridsynth import gridsynth
from tests.mixing.reference import check, choi_lower_bound, haar, rz, sloppy_oracle


def names_from_qiskit(matrix, accuracy):
    return [step.name.upper() for step in gridsynth_unitary(matrix, accuracy).data]


def fingerprint(target):
    m = mx.mix(target, 1e-8)
    return str([m.probabilities, [circuit.to_qasm() for circuit in m.circuits]])


@pytest.mark.parametrize("oracle", [gridsynth_unitary, names_from_qiskit])
@pytest.mark.parametrize("target", [rz(0.4), haar(0)])
def test_qiskit_circuits_and_lists_of_names_serve(oracle, target):
    check(mx.mix(target, 1e-4, oracle=oracle), target, 1e-4)


@pytest.mark.parametrize("target", [rz(0.4), haar(0), haar(0, 3)])
def test_matrices_serve(target):
    m = mx.mix(target, 1e-3, oracle=sloppy_oracle(0))
    unitaries = [circuit.unitary() for circuit in m.circuits]
    assert choi_lower_bound(unitaries, m.probabilities, target) <= m.diamond_distance <= 1e-3


@pytest.mark.parametrize("size", [2, 5])
def test_a_perfect_oracle_gives_one_circuit(size):
    m = mx.mix(haar(0, size), 1e-10, oracle=lambda matrix, _: -matrix)
    assert m.probabilities == (1,)
    assert np.abs(m.circuits[0].unitary() - haar(0, size)).max() < 1e-14


def test_eight_rows():
    assert mx.mix(haar(0, 8), 1e-6, oracle=sloppy_oracle(0)).diamond_distance <= 1e-6


def test_an_oracle_for_a_subgroup_is_asked_only_within_it():
    def diagonal_oracle(matrix, accuracy):
        assert np.abs(matrix - np.diag(matrix.diagonal())).max() < 1e-12
        return np.diag(np.exp(1j * accuracy * np.round(np.angle(matrix.diagonal()) / accuracy)))

    m = mx.mix(np.diag(np.exp([0.1j, 0.7j, 1.9j, 3j])), 1e-10, oracle=diagonal_oracle)
    assert m.diamond_distance <= 1e-10


def test_a_two_qubit_clifford_t_oracle():
    synthesizer = mx.Synthesizer(mx.GateSet(["cx"]))

    def oracle(matrix, accuracy):
        circuit = QuantumCircuit(2)
        for op in synthesizer(matrix).operations:
            if op.name == "cx":
                circuit.cx(*op.qubits)
            else:
                circuit.compose(gridsynth_unitary(op.matrix, accuracy / 4), op.qubits, inplace=True)
        return circuit

    target = haar(1, 4)
    m = mx.mix(target, 1e-2, oracle=oracle)
    unitaries = [Operator(circuit.to_qiskit()).data for circuit in m.circuits]
    assert choi_lower_bound(unitaries, m.probabilities, target) <= m.diamond_distance <= 1e-2
    assert {circuit.word for circuit in m.circuits} == {("cx",) * 3}
    assert m.mean_t_count < m.unmixed_t_count


def test_an_oracle_that_is_a_little_loose_is_asked_for_more():
    sloppy = sloppy_oracle(0)
    m = mx.mix(haar(0), 1e-6, oracle=lambda matrix, accuracy: sloppy(matrix, 3 * accuracy))
    assert m.diamond_distance <= 1e-6


def measuring(*_):
    circuit = QuantumCircuit(1)
    circuit.measure_all()
    return circuit


def holding(name, qubits, matrix):
    return mx.Circuit((mx.Operation(name, qubits, matrix),), (2,))


@pytest.mark.parametrize(
    ("oracle", "error", "message"),
    [
        (lambda *_: ["h"], mx.SynthesisError, "its answer is off by"),
        (lambda m, a: names_from_qiskit(m, a)[::-1], mx.SynthesisError, "gate order"),
        (lambda *_: ["h", "cx"], mx.InputError, "the gate 'cx'"),
        (lambda *_: None, mx.InputError, "oracle's answer cannot be read"),
        (lambda m, _: 1.000001 * m, mx.InputError, "not unitary"),
        (lambda m, _: m * np.nan, mx.InputError, "not unitary"),
        (lambda *_: np.eye(4), mx.InputError, "must be 2x2"),
        (lambda *_: QuantumCircuit(2), mx.InputError, "has 4 rows"),
        (lambda *_: holding("z", (1,), np.diag([1, -1])), mx.InputError, "does not fit"),
        (measuring, mx.InputError, "operation measure"),
        ("gridsynth", mx.InputError, "must be a function"),
    ],
)
def test_a_bad_answer_is_refused(oracle, error, message):
    with pytest.raises(error, match=message):
        mx.mix(haar(0), 1e-6, oracle=oracle)


def test_a_gate_is_judged_by_its_matrix_and_not_by_its_name():
    m = mx.mix(haar(0), 1e-6, oracle=lambda matrix, _: holding("h", (0,), matrix))
    assert m.diamond_distance < 1e-14


def test_circuits_of_doubles_prove_nothing_at_1e_20():
    with pytest.raises(mx.SynthesisError, match="known only to"):
        mx.mix("pi/7", 1e-20, oracle=lambda matrix, _: matrix)


def test_the_result_does_not_depend_on_earlier_calls():
    targets = ["pi/7", "0.3", "u(1, 2, 3)"]
    code = (
        "from tests.mixing.test_oracles import fingerprint\n"
        f"for target in {targets[::-1]}: print(fingerprint(target))"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    output = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(fingerprint, targets)) == output.splitlines()[::-1]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_a_forked_child_leaves_its_parents_oracle_alone():
    expected = fingerprint("pi/7")
    with gridsynth() as oracle, multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(fingerprint, ["pi/7"]).get(timeout=60) == expected
        assert oracle(rz(np.pi / 4), 1e-6).count("t") == 1


def test_a_panic_is_an_error_and_the_next_call_works(capfd):
    with pytest.raises(mx.SynthesisError, match="gave no answer"), gridsynth() as oracle:
        oracle(rz(0.5), 0.0)
    assert capfd.readouterr().err == ""
    assert mx.mix("pi/7", 1e-3).diamond_distance <= 1e-3


def test_only_the_default_oracle_needs_qiskit(monkeypatch):
    monkeypatch.setitem(sys.modules, "qiskit", None)
    assert mx.mix("t", 1e-10).t_counts == (1,)
    with pytest.raises(mx.MissingExtraError, match=r"\[qiskit\]"):
        mx.mix("pi/7", 1e-10)
