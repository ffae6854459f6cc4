"""What the tests of the synthesizer share."""

import numpy as np

import monodromy_exact as mx
from benchmarks.synthesis_oracle import PAPER_COST

SWAP = mx.gate("swap").matrix
THREE_XX = mx.GateSet("cx, cx^1/2, cx^1/3", cost=PAPER_COST)


def error(circuit, target):
    """The largest entry of circuit − target, mirrored if the circuit says so."""
    return abs(circuit.unitary() - (SWAP @ target if circuit.mirrored else target)).max()


def true_infidelity(circuit, target):
    trace = np.vdot(circuit.unitary(), SWAP @ target if circuit.mirrored else target)
    return (16 - abs(trace) ** 2) / 20


def synthesize(gates, target, **options):
    """The circuit, once it is seen to be exact."""
    circuit = mx.Synthesizer(gates, **options)(target)
    assert error(circuit, np.asarray(target)) <= 1e-12
    return circuit
