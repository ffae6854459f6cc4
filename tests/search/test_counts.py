"""The counts of Davis et al. (Figure 3), with Peres on a triangle corrected to 5."""

import numpy as np
import pytest
from qiskit.circuit.library import QFTGate
from qiskit.quantum_info import Operator

import monodromy_exact as mx
from tests.search.targets import LINE, TARGETS, TRIANGLE, check, ising

COUNTS = {"toffoli": (8, 6), "fredkin": (8, 7), "peres": (7, 5), "or": (8, 6), "qft": (7, 6)}
SEEDS = [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 5))]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("edges", [LINE, TRIANGLE], ids=["line", "triangle"])
@pytest.mark.parametrize("name", COUNTS)
def test_published_counts(name, edges, seed):
    circuit = mx.search_circuit(TARGETS[name], coupling=edges, gate="cx", seed=seed)
    check(circuit, TARGETS[name], edges)
    assert set(circuit.word) == {"cx"}
    assert circuit.cost == len(circuit.word) <= COUNTS[name][edges == TRIANGLE]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("steps", "dt"), [(1, 0.1), (3, 0.1), (60, 0.1), (1000, 0.001), (3, 0.001)], ids=str
)
def test_an_ising_evolution_needs_six_whatever_its_length(steps, dt, seed):
    target = ising(steps, dt)
    circuit = mx.search_circuit(target, "line", seed=seed)
    check(circuit, target, LINE)
    assert len(circuit.word) <= min(6, 4 * steps)


@pytest.mark.slow
def test_fourier_transform_on_a_line_of_four():
    """The count varies with the seed and with rounding; the paper's 14 is not always reached."""
    target = Operator(QFTGate(4)).data
    circuit = mx.search_circuit(target, "line", limits=mx.SearchLimits(seconds=np.inf))
    check(circuit, target, [(0, 1), (1, 2), (2, 3)])
    assert len(circuit.word) <= 16
