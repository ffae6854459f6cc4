import itertools
import math

import numpy as np
import pytest

import monodromy_exact as mx
from tests.mixing.reference import NAMES, choi_lower_bound, haar, product, qiskit_distance, rz

CX = mx.gate("cx")
ENTANGLER = mx.Operation("cx", (1, 0), CX.matrix, CX)


def on(qubit, matrix):
    return mx.Operation("u", (qubit,), matrix)


def test_a_synthesized_circuit_stays_within_one_budget():
    target = haar(0, 4)
    mixed = mx.mix_circuit(mx.Synthesizer(mx.GateSet(["cx"]))(target), 1e-8)
    assert 0.5e-8 < mixed.diamond_distance <= 1e-8
    assert mixed.mean_t_count < 0.56 * mixed.unmixed_t_count
    runs = mixed.sample(3, seed=0)
    assert len({run.to_qasm() for run in runs}) == 3
    assert [run.to_qasm() for run in mixed.sample(3, seed=0)] == [run.to_qasm() for run in runs]
    for run in runs:
        assert run.word == ("cx",) * 3
        assert {op.name for op in run.operations} <= {"cx", *NAMES}
        assert np.abs(run.unitary() - target).max() < 1e-2


@pytest.mark.parametrize(
    "measure", [choi_lower_bound, pytest.param(qiskit_distance, marks=pytest.mark.slow)]
)
def test_the_whole_channel_is_within_the_bound(measure):
    circuit = mx.Circuit((on(0, haar(1)), ENTANGLER, on(1, rz(0.4))), global_phase=1.0)
    mixed = mx.mix_circuit(circuit, 1e-2)
    choices = [zip(m.circuits, m.probabilities, strict=True) for m in mixed.mixtures.values()]
    unitaries, probabilities = zip(
        *(
            (mx.Circuit((on(0, a.unitary()), ENTANGLER, on(1, b.unitary()))).unitary(), p * q)
            for (a, p), (b, q) in itertools.product(*choices)
        ),
        strict=True,
    )
    distance = measure(unitaries, probabilities, circuit.unitary())
    assert 1e-3 < distance <= mixed.diamond_distance + 1e-6 <= 1e-2 + 1e-6


def test_short_words_leave_their_share_to_the_others():
    gates = [on(0, product(["h", "t"])), on(1, product(["s"])), ENTANGLER, on(1, haar(2))]
    mixed = mx.mix_circuit(mx.Circuit(tuple(gates)), 1e-6)
    assert list(mixed.mixtures) == [0, 1, 3]
    assert (mixed.mixtures[0].t_counts, mixed.mixtures[1].t_counts) == ((1,), (0,))
    assert 0.9e-6 < mixed.mixtures[3].diamond_distance <= mixed.diamond_distance <= 1e-6


def test_equal_gates_each_take_a_share_and_are_drawn_independently():
    mixed = mx.mix_circuit(mx.Circuit((on(0, rz(0.4)), on(1, rz(0.4)))), 1e-4)
    mixture = mixed.mixtures[0]
    assert mixture is mixed.mixtures[1]
    assert mixed.diamond_distance == 2 * mixture.diamond_distance <= 1e-4
    words = [
        [[op.name for op in run.operations if op.qubits == (qubit,)] for qubit in (0, 1)]
        for run in mixed.sample(1000, seed=0)
    ]
    agreement = sum(first == second for first, second in words) / 1000
    assert math.isclose(agreement, sum(p**2 for p in mixture.probabilities), abs_tol=0.06)


def test_a_circuit_of_entanglers_is_left_alone():
    mixed = mx.mix_circuit(mx.Circuit((ENTANGLER,)), 1e-30)
    assert (mixed.diamond_distance, mixed.mean_t_count) == (0, 0)
    assert mixed.sample(1, seed=0)[0].operations == (ENTANGLER,)


@pytest.mark.parametrize(
    ("circuit", "epsilon", "message"),
    [
        (np.eye(4), 1e-3, "needs a Circuit"),
        (mx.Circuit((), (3,)), 1e-3, "on qubits"),
        (mx.Circuit(()), 0, "positive"),
        (mx.Circuit((on(0, haar(0)),) * 4), 2e-15, "leaves 5e-16 for a gate"),
    ],
)
def test_bad_input_is_refused(circuit, epsilon, message):
    with pytest.raises(mx.InputError, match=message):
        mx.mix_circuit(circuit, epsilon)
