import pickle
from fractions import Fraction as F

import networkx
import numpy as np
import pytest
import sympy
from scipy.stats import unitary_group

import monodromy_exact as mx

AFFINE = mx.AffineCost(slope=5.76e-3, offset=1.909e-3)
GULPS = {"cx^1/2": "1/2", "cx^1/3": "1/3", "iswap^1/2": 1, "iswap^1/3": "2/3"}


def search(gates, cost=None, **options):
    return mx.coverage(mx.GateSet(gates, cost), shipped=False, **options)


@pytest.mark.parametrize(
    ("gates", "shares", "alcove_mean", "haar_mean"),
    [
        ("cx", {3: "1"}, "3", 3),
        ("iswap", {3: "1"}, "3", 3),
        ("cx, iswap", {3: "1"}, "3", 3),
        ("b", {2: "1"}, "2", 2),
        ("db", {2: "3/4", 3: "1/4"}, "9/4", 2.045422528454),
        ("iswap^1/2", {2: "1/2", 3: "1/2"}, "5/2", 2.209882636316),
        ("iswap^1/3", {2: "4/27", 3: "37/54", 4: "13/81", 5: "1/162"}, "245/81", 2.971935927657),
        (
            "iswap^1/4",
            {2: "1/16", 3: "37/128", 4: "185/384", 5: "7/48", 6: "1/48"},
            "483/128",
            3.839574663927,
        ),
        ("cz^1/2", {3: "1/2", 4: "1/3", 5: "7/48", 6: "1/48"}, "59/16", 3.540254820808),
        ("swap^1/2", {4: "5/6", 5: "1/6"}, "25/6", 4.040117363684),
        ("syc", {3: "47/48", 4: "1/48"}, "145/48", 3.000137457124),
        ("xy(*)", {2: "5/6", 3: "1/6"}, "13/6", 17 / 8 - 4 / (15 * np.pi)),
    ],
)
def test_gate_counts(gates, shares, alcove_mean, haar_mean):
    found = search(gates)
    assert found.cost_distribution("alcove") == {n: F(share) for n, share in shares.items()}
    assert found.expected_cost("alcove") == F(alcove_mean)
    assert found.expected_cost("haar") == pytest.approx(haar_mean, abs=1e-12)
    assert found.worst_cost == max(shares)


@pytest.mark.parametrize(
    ("gates", "mirror", "expected", "tolerance"),
    [
        ("cx", False, 2.3007e-2, 1e-15),
        ("cx", True, 2.3007e-2, 1e-15),
        ("cx, cx^1/2", False, 1.619181370124e-2, 1e-14),
        ("cx, cx^1/2", True, 1.4367e-2, 1e-15),
        ("cx, cx^1/2, cx^1/3", False, 1.544897452330e-2, 1e-14),
        ("cx, cx^1/2, cx^1/3", True, 1.352070711534e-2, 1e-14),
        ("cx, cx^1/2, cx^1/4", False, 1.5637e-2, 5e-7),
        ("cx, cx^0.51979", False, 1.617006e-2, 5e-9),
        ("rxx(*)", False, 1.4367e-2, 1e-15),
        ("rxx(*)", True, 1.3055e-2, 5e-7),
    ],
)
def test_affine_costs(gates, mirror, expected, tolerance):
    mean = search(gates, AFFINE, mirror=mirror).expected_cost()
    assert mean == pytest.approx(expected, abs=tolerance)
    assert mean == pytest.approx(float(mean.ball()), abs=1e-15)


def test_the_four_gate_set():
    assert search(GULPS).expected_cost() == pytest.approx(1.585296848839, abs=1e-12)


@pytest.mark.parametrize(
    ("gates", "solid", "flat"), [("cx, cx^1/2", 6, 6), ("cx, cx^1/2, cx^1/3", 19, 10)]
)
def test_solid_and_flat_regions(gates, solid, flat):
    dimensions = [region.polytope.dimension for region in search(gates, AFFINE).regions]
    assert (dimensions.count(3), len(dimensions)) == (solid, solid + flat)


@pytest.mark.parametrize("mirror", [False, True])
@pytest.mark.parametrize("gates", ["cx^1/2, swap^1/2, rzz(1.1)", "iswap^1/2, cp(0..pi/2)"])
def test_the_regions_are_those_of_their_words_and_divide_the_alcove(gates, mirror):
    found = search(gates, AFFINE, mirror=mirror)
    assert [region.cost for region in found.regions] == sorted(r.cost for r in found.regions)
    assert sum(region.fraction for region in found.regions) == 1
    assert sum(region.haar for region in found.regions) == pytest.approx(1, abs=1e-14)
    for region in found.regions:
        assert region.word == tuple(gate.name for gate in region.gates)
        assert region.polytope == mx.circuit_polytope(region.gates, mirror=mirror)
        assert region.own_polytope <= region.polytope
        assert region.own_polytope.volume("disjoint") * 192 == region.fraction


@pytest.mark.parametrize(
    ("gates", "mirror"),
    [("cx^1/2, swap^1/2", False), ("rxx(*), iswap^1/2", False), ("xy(*)", True)],
)
def test_monte_carlo_agrees_with_the_mean_and_the_distribution(gates, mirror):
    found = search(gates, AFFINE, mirror=mirror)
    costs = np.array([found.cost_of(u) for u in unitary_group.rvs(4, 300, random_state=2)])
    assert abs(costs.mean() - found.expected_cost()) < 4 * costs.std() / np.sqrt(len(costs))
    assert costs.max() <= found.worst_cost
    assert abs((costs <= costs.mean()).mean() - found.share_within(costs.mean())) < 0.1


def test_a_native_target_costs_one_gate():
    found = search({"cx": 3, "cx^1/2": 2, "can(0.41, 0.22, 0.097)": 2.5})
    local = np.kron(*unitary_group.rvs(2, size=2, random_state=3))
    assert found.cost_of(local) == 0
    for gate, cost in zip(found.gate_set.gates, found.gate_set.costs, strict=True):
        assert found.cost_of(gate) == found.cost_of(local @ gate.matrix @ local) == cost
    assert found.cost_of("cp(1e-9)") == 4


def test_all_xx_angles_cost_the_strength_and_an_offset_for_each_coordinate():
    """Remark 7.8 of the XX paper."""
    found = search("rxx(*)", mx.AffineCost(slope=10, offset=1))
    for name in ("cx^2", "cx^1/3", "db", "b", "swap^1/2", "swap^(-1/3)", "syc", "swap"):
        gate = mx.gate(name)
        assert found.cost_of(gate) == 10 * gate.strength + np.count_nonzero(gate.coordinates)
    assert found.expected_cost().exact() == 18
    assert found.worst_cost == 33
    with pytest.raises(mx.InputError, match="share_within"):
        found.cost_distribution()


def test_a_range_at_a_constant_cost_is_no_worse_than_its_members():
    limited, fixed = search("rzz(0..pi/4)"), search("rzz(pi/4)")
    assert limited.cost_distribution("alcove") == fixed.cost_distribution("alcove")
    assert (limited.cost_of("rzz(0.1)"), fixed.cost_of("rzz(0.1)")) == (1, 2)


def test_the_search_for_families_agrees_with_the_one_for_fixed_gates():
    prices = {"cx": 3, "cx^1/2": 2, "swap^1/2": 2}
    fixed, mixed = search(prices), search({**prices, "xy(0..pi)": 100})
    assert mixed.cost_distribution("alcove") == fixed.cost_distribution("alcove")
    assert sorted(r.word for r in mixed.regions) == sorted(r.word for r in fixed.regions)


def test_with_families_too_ties_go_to_fewer_gates():
    found = search({"rxx(0..pi/3)": mx.AffineCost(1), "cx": 1})
    assert ("cx",) in [region.word for region in found.regions]


def test_a_weak_family_is_refused_at_once():
    with pytest.raises(mx.LimitError, match="max_depth"):
        search("rzz(0..1e-5)", max_words=1)


def test_costs_are_exact_unless_given_as_floats():
    assert type(search({"db": "1/3"}).expected_cost("alcove")) is F
    inexact = search({"db": 0.8})
    assert inexact.expected_cost("alcove") == 1.8
    assert [type(region.cost) for region in inexact.regions] == [float] * 4
    with pytest.raises(mx.InputError, match="'haar' or 'alcove'"):
        inexact.expected_cost("uniform")


def test_at_no_cost_the_mean_is_zero():
    mean = search({"db": 0}).expected_cost()
    assert (mean, mean.exact(), mean.ball()) == (0, 0, 0)


def test_a_gate_outside_the_first_period_is_kept_as_given():
    found = search("rxx(3*pi/4)")
    assert found.regions[1].gates[0].params == (3 * np.pi / 4,)
    assert found.expected_cost("alcove") == F(59, 16)


@pytest.mark.parametrize(
    ("gates", "message"),
    [
        ([], "empty"),
        (["cx^2"], "local"),
        (["swap"], "SWAP"),
        ({"cx": -1}, "negative"),
        ({"cx": float("nan")}, "finite"),
        ({"cx": float("inf")}, "finite"),
        (["iswop"], "did you mean 'iswap'"),
    ],
)
def test_impossible_sets(gates, message):
    with pytest.raises(mx.InputError, match=message):
        mx.coverage(gates)


@pytest.mark.parametrize("gates", ["cx, cx^1/2", "cx, rxx(0..pi/4)"])
def test_containment_is_the_order_of_the_polytopes(gates):
    found = search(gates, AFFINE)
    graph = found.containment()
    for i, early in enumerate(found.regions):
        for late in found.regions[i + 1 :]:
            assert networkx.has_path(graph, early, late) == (early.polytope <= late.polytope)
            assert networkx.has_path(graph, late, early) == (late.polytope < early.polytope)
    assert set(graph.edges) == set(networkx.transitive_reduction(graph).edges)


def test_rounding_is_mentioned():
    rounded, exact = search("rzz(1.5)"), search("rzz(pi/2)")
    assert (rounded.exact, exact.exact) == (False, True)
    for text in (repr(rounded), rounded._repr_html_(), repr(rounded.regions[1].polytope)):
        assert "rounded" in text
    assert "rounded" not in repr(exact)


def test_names_stay_text_in_html():
    page = mx.coverage([mx.gate("cx", name="<script>&")])._repr_html_()
    assert "<script>" not in page
    assert "&lt;script&gt;&amp;" in page


@pytest.mark.parametrize("gates", ["db", "xy(*)"])
def test_a_coverage_survives_pickling(gates):
    found = search(gates)
    assert repr(pickle.loads(pickle.dumps(found)).regions) == repr(found.regions)  # noqa: S301


@pytest.mark.parametrize(
    ("angles", "per_slope", "per_offset"),
    [
        (["pi/2"], "2", "2"),
        (["pi/3"], "3/2", "9/4"),
        ([np.pi / 2, "pi/3"], "(19 - sqrt(3)) / 12", "2"),
        ("*", "1", "1"),
    ],
)
def test_one_qubit(angles, per_slope, per_offset):
    found = mx.one_qubit_coverage(angles, mx.AffineCost(slope=7, offset=3))
    expected = 7 * sympy.S(per_slope) + 3 * sympy.S(per_offset)
    assert found.expected_cost().exact() == sympy.expand(expected)
    assert found.expected_cost() == pytest.approx(float(expected), abs=1e-13)


def test_one_qubit_intervals_and_mirroring():
    regions = {r.word: r for r in mx.one_qubit_coverage({"pi/2": 3, "pi/3": 2}).regions}
    interval = mx.Polyhedron.from_vertices([["1/6"], ["5/6"]], variables=["theta"])
    assert regions["rx(pi/2)", "rx(pi/3)"].polytope == interval
    assert mx.one_qubit_coverage("pi/4", mirror=True).cost_distribution("alcove") == {2: 1}


@pytest.mark.parametrize(
    ("angles", "message"),
    [([], "add one"), ("0, pi", "add one"), ([4], "0 to pi"), ([None], "radians"), (1e-9, "depth")],
)
def test_impossible_angles(angles, message):
    with pytest.raises(mx.MonodromyError, match=message):
        mx.one_qubit_coverage(angles)
