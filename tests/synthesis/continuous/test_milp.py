"""The mixed-integer program, and the synthesizer's search against it."""

import numpy as np
import pytest
from scipy.stats import unitary_group

import monodromy_exact as mx

ERRORS = mx.AffineCost(slope=5.76e-3, offset=1.909e-3)
SETS = [
    mx.GateSet("cx, cx^1/2, cx^1/3", cost=ERRORS),
    mx.GateSet({"cx^1/2": "1/2", "cx^1/3": "1/3", "iswap^1/2": 1, "iswap^1/3": "2/3"}),
    mx.GateSet({"syc": 1, "can(0.41, 0.22, 0.097)": 0.7, "swap": 0.1}),
    mx.GateSet("rzz(0.4..1)", cost=ERRORS),
    mx.GateSet("xy(*)", cost=mx.AffineCost(1)),
    mx.GateSet("fsim(*, *)", cost=ERRORS),
    mx.GateSet({"xy(0.5..2)": mx.AffineCost(1, 0.3), "cp(*)": mx.AffineCost(2, 0.1), "b": 2}),
]


@pytest.mark.parametrize("count", [1, pytest.param(20, marks=pytest.mark.slow)])
@pytest.mark.parametrize("mirror", [False, True])
@pytest.mark.parametrize("gate_set", SETS, ids=repr)
def test_the_search_and_the_program_agree(gate_set, mirror, count):
    synth, rng = mx.Synthesizer(gate_set, mirror=mirror), np.random.default_rng(int(mirror))
    for _ in range(count):
        target = unitary_group.rvs(4, random_state=rng)
        circuit = synth(target)
        solution = mx.solve_milp(gate_set, target, mirror=mirror, max_depth=len(circuit.word) + 1)
        assert solution.cost == pytest.approx(circuit.cost, rel=1e-7)
        assert len(solution.word) == len(circuit.word)
        end = mx.gate("swap").matrix @ target if solution.mirrored else target
        assert solution.trajectory[-1] == pytest.approx(mx.coordinates(end), abs=1e-8)


def test_ties_go_to_fewer_gates():
    assert mx.solve_milp({"cx^1/2": 1, "cx": 2}, mx.gate("cz")).word == ("cx",)


def test_a_weak_entangler_is_not_dropped():
    (gate,) = mx.solve_milp({"rzz(*)": ERRORS}, mx.gate("rxx(1e-6)"), max_depth=2).gates
    assert gate.params == pytest.approx((1e-6,), abs=1e-9)


@pytest.mark.parametrize(
    ("depth", "error"),
    [(2, mx.LimitError), (10**6, mx.LimitError), (0, mx.InputError), (2.5, mx.InputError)],
)
def test_a_bad_depth_is_named(depth, error):
    with pytest.raises(error, match="max_depth"):
        mx.solve_milp("cx", mx.gate("swap"), max_depth=depth)
