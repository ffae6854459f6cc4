from fractions import Fraction as F

import numpy as np
import pytest

import monodromy_exact as mx


def test_a_list_counts_gates_and_a_string_is_split_outside_brackets():
    gates = mx.GateSet("cx, fsim(pi/2, pi/6)")
    assert [gate.name for gate in gates.gates] == ["cx", "fsim(pi/2, pi/6)"]
    assert gates.costs == (1, 1)
    assert gates.exact_costs


def test_float_costs_tie_where_the_numbers_that_they_stand_for_do():
    gates = mx.GateSet({"cx": 1.0, "cx^1/3": 1 / 3, "cx^1/2": 1.909e-3})
    assert gates.costs == (1, F(1, 3), F(1909, 10**6))
    assert not gates.exact_costs
    assert mx.GateSet(gates) == gates


def test_any_function_prices_fixed_gates_but_a_family_needs_an_affine_cost():
    assert mx.GateSet(["iswap"], cost=lambda gate: gate.strength**2).costs == (4,)
    with pytest.raises(mx.InputError, match="AffineCost"):
        mx.GateSet(["xy(*)"], cost=lambda gate: 1)


@pytest.mark.parametrize(
    ("gates", "cause"),
    [
        ([], "empty"),
        (["rzz(0)", "cx^2"], "local gates create no entanglement"),
        ([np.eye(4)], "local gates create no entanglement"),
        (["swap"], "SWAP"),
        ({"cx": -1}, "negative"),
        ({"cx": float("nan")}, "finite"),
        ({"xy(*)": float("inf")}, "finite"),
        ({"cx": None}, "finite number"),
    ],
)
def test_a_set_that_can_give_no_cheapest_circuit_is_refused(gates, cause):
    with pytest.raises(mx.InputError, match=cause):
        mx.GateSet(gates)


def test_costs_cannot_be_given_twice():
    with pytest.raises(mx.InputError, match="twice"):
        mx.GateSet({"cx": 1}, cost=mx.AffineCost(1))
