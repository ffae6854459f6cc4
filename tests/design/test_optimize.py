import math

import numpy as np
import pytest
from scipy.stats import unitary_group

import monodromy_exact as mx

AFFINE = mx.AffineCost(slope=5.76e-3, offset=1.909e-3)


def strengths(choice):
    return [float(gate.strength) for gate in choice.gate_set.gates]


def names(choice):
    return [gate.name for gate in choice.gate_set.gates]


def dressed(name, seed=0):
    a, b, c, d = unitary_group.rvs(2, 4, random_state=seed)
    return np.kron(a, b) @ mx.gate(name).matrix @ np.kron(c, d)


@pytest.mark.parametrize("seed", [7, *(pytest.param(k, marks=pytest.mark.slow) for k in range(5))])
def test_the_best_gate_beside_cx(seed):
    best = mx.optimize_gate_set(["cx", "rxx(*)"], cost=AFFINE, seed=seed)
    assert strengths(best) == pytest.approx([1, 0.51979], abs=2e-5)
    assert best.expected_cost == pytest.approx(1.617006e-2, abs=5e-9)
    assert best.expected_cost == mx.coverage(best.gate_set).expected_cost()
    assert best.gate_set.gates[1].params == best.angles
    assert names(best.simple) == ["cx", "rxx(pi/4)"]
    assert best.simple.expected_cost == pytest.approx(1.619181370124e-2, abs=1e-14)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("mirror", "expected", "within", "cost"),
    [(False, [0.6002, 0.4254], 1e-4, 1.5100105e-2), (True, [0.50, 0.37], 6e-3, 1.3485e-2)],
)
def test_the_best_two_gates_beside_cx(mirror, expected, within, cost, seed):
    best = mx.optimize_gate_set(["cx", "rxx(*)", "rxx(*)"], AFFINE, mirror, seed=seed)
    assert strengths(best)[1:] == pytest.approx(expected, abs=within)
    assert best.expected_cost <= cost


def test_a_minimum_on_a_kink_is_given_exactly():
    best = mx.optimize_gate_set(["cx", "rzz(0.5..1.1)"], AFFINE, mirror=True)
    assert names(best) == ["cx", "rzz(pi/4)"]
    assert best.expected_cost == pytest.approx(1.4367e-2, abs=1e-15)


def test_an_approximate_optimum_has_an_error_bar():
    best = mx.optimize_gate_set(["cx", "rxx(*)"], AFFINE, approximate=True)
    assert 0.48 < strengths(best)[1] < 0.56
    assert 0 < best.expected_cost.error < 3e-6
    assert best.expected_cost < 1.5332e-2 + 3e-6
    assert best.expected_cost == mx.expected_cost(best.gate_set, approximate=True)


def test_any_function_prices_a_family_and_never_sees_a_local_gate():
    best = mx.optimize_gate_set(["xy(*)"], lambda gate: 1 + 0 / gate.strength)
    assert names(best) == ["xy(3*pi/4)"]


def test_an_optimum_at_the_end_of_a_range_is_that_end():
    assert mx.optimize_gate_set(["xy(0..2.1)"]).angles == (2.1,)


@pytest.mark.slow
def test_the_best_gate_of_all_is_b():
    best = mx.optimize_gate_set(["can(*, *, *)"])
    assert best.gate_set.gates[0].coordinates == mx.gate("b").coordinates


@pytest.mark.parametrize(
    ("family", "target", "mirror"),
    [
        ("rzz(*)", "cp(0.6123456789)", False),
        ("rzz(-pi/2..0)", "cp(0.6)", False),
        ("cp(20..30)", "rxx(0.4)", False),
        ("xy(*)", "xy(0.7)", False),
        ("pswap(*)", "pswap(0.3)", False),
        ("cp(*)", "pswap(0.3)", True),
        pytest.param("fsim(*, *)", "fsim(0.3, -1.9)", False, marks=pytest.mark.slow),
        pytest.param("can(*, *, *)", "can(0.5, 0.3, -0.1)", False, marks=pytest.mark.slow),
    ],
)
def test_a_lone_target_becomes_the_gate(family, target, mirror):
    """At any other angle it costs at least two gates, so no descent leads there."""
    targets = [dressed(target)]
    best = mx.optimize_gate_set(["b", family], mirror=mirror, targets=targets)
    assert best.expected_cost == 1
    assert mx.Synthesizer(best.gate_set, mirror=mirror)(targets[0]).cost == 1


def test_half_of_a_target_can_be_best():
    targets = [dressed("cp(0.6)"), dressed("cp(1.2)", 1), dressed("cp(1.1)", 2)]
    best = mx.optimize_gate_set(["cx", "rzz(0.2..1.5)"], AFFINE, targets=targets)
    assert best.angles == (0.3,)
    assert best.expected_cost == pytest.approx(5 / 3 * float(AFFINE(mx.gate("rzz(0.3)"))))


@pytest.mark.slow
def test_two_gates_for_two_kinds_of_target():
    targets = [dressed("cp(0.62)"), dressed("cp(pi/3)", 1)] * 2 + [dressed("cx")]
    best = mx.optimize_gate_set(["cx", "cp(*)", "cp(*)"], targets=targets)
    assert names(best) == ["cx", "cp(pi/3)", "cp(0.62)"]
    assert best.expected_cost == 1


@pytest.mark.slow
def test_no_point_of_a_grid_beats_the_optimum_for_random_targets():
    targets = unitary_group.rvs(4, 12, random_state=3)
    best = mx.optimize_gate_set(["cx", "rxx(*)"], AFFINE, targets=targets)
    grid = mx.sweep(["cx", "rxx(0.3..1.5)"], AFFINE, targets=targets, points=200, workers=1)
    assert best.expected_cost <= grid.costs.min()
    costs = mx.Synthesizer(best.gate_set).batch(targets).costs
    assert best.expected_cost == pytest.approx(costs.mean(), abs=1e-15)


def test_a_fourier_transform_gets_one_of_its_own_angles():
    synthesis = pytest.importorskip("qiskit.synthesis")
    circuit = synthesis.synth_qft_full(4, do_swaps=False)
    best = mx.optimize_gate_set(["cx", "cp(*)"], targets=circuit)
    assert best.angles == (math.pi / 2,)
    assert best.expected_cost == (3 + 2 * 3) / 6


def test_ever_weaker_gates_end_at_the_limit_with_a_warning():
    with pytest.warns(UserWarning, match="max_words"):
        best = mx.optimize_gate_set(["rxx(*)"], mx.AffineCost(slope=1), max_words=12)
    assert 1.5 < best.expected_cost < 1.7


def test_gates_that_are_all_too_weak_are_refused_at_once():
    with pytest.raises(mx.LimitError, match="max_words"):
        mx.optimize_gate_set(["rxx(0..1e-6)"])


@pytest.mark.parametrize(
    ("gates", "options", "error", "message"),
    [
        (["cx"], {}, mx.InputError, "no angle is free"),
        ([], {}, mx.InputError, "no angle is free"),
        (["rxx(*)"] * 9, {}, mx.LimitError, "at most 8"),
        (["rxx(*)"], {"cost": -1}, mx.InputError, "negative"),
        (["rxx(*)"], {"cost": lambda gate: math.nan}, mx.InputError, "finite"),
        (["rxx(*)"], {"max_words": 0}, mx.InputError, "max_words"),
    ],
)
def test_bad_input(gates, options, error, message):
    with pytest.raises(error, match=message):
        mx.optimize_gate_set(gates, **options)
