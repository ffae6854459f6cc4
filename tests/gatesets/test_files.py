from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import monodromy_exact as mx


def read(tmp_path, name, text):
    (tmp_path / name).write_bytes(text.encode("utf-8-sig"))
    return mx.read_gate_set(tmp_path / name)


def test_the_frozen_sample():
    gates = mx.read_gate_set(Path(__file__).parents[1] / "samples" / "gate-set-v1.toml")
    assert [gate.name for gate in gates.gates] == ["cx^1/2", "pulse"]
    assert gates.costs == (Fraction(7, 20), 3)
    assert np.array_equal(gates.gates[1].matrix, mx.gate("iswap").matrix)
    assert gates.families == (mx.gate("rzz(0..pi/2)"),)
    assert gates.family_costs == (mx.AffineCost(2),)
    assert gates.exact_costs


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.toml", '[gates]\r\ncx = 1\r\n"cx^1/2" = 0.75'),
        ("a.toml", 'cx = 1\n"CX^1/2" = 0.75'),
        ("a.toml", 'gates = "cx, cx^1/2"\n[cost]\nslope = 0.5\noffset = 0.5'),
        ("a.json", '{"cx": 1, "cx^1/2": 0.75}'),
        ("a.json", '["cx", {"name": "cx^1/2", "cost": 0.75}]'),
        ("a.txt", '{"gates": ["cx", {"gate": "cx^1/2", "cost": 0.75}], "cost": 1}'),
    ],
)
def test_each_way_to_write_one_set(tmp_path, name, text):
    assert read(tmp_path, name, text) == mx.GateSet({"cx": 1, "cx^1/2": 0.75})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("cx^1/2 = 1", "line 1"),
        ('gates = ["iswop"]', "a.toml: unknown gate 'iswop'; did you mean 'iswap'"),
        ('gates = ["cx"]\ncosts = 2', "'costs' is unknown"),
        ('gates = ["cx"]\ncost = {slop = 2}', "'slop' is unknown"),
        ('gates = ["cx"]\nformat = 2', "upgrade"),
        ('gates = ["cx"]\nkind = "circuit"', "'gate-set' is needed"),
        ("cx = -1", "negative"),
        ("cx = nan", "finite"),
        ("cx = true", "number"),
        ("cx = [1]", "number"),
        ("gates = 3", "list or a table"),
        ("gates = [{matrix = [[1, 0], [0, 1]]}]", "4x4"),
        ('gates = [{gate = "cx", matrix = [[1]]}]', "keep one"),
        ('gates = [{gate = "cx", name = 1}]', "text"),
        pytest.param("gates = " + "[" * 5000 + "]" * 5000, "deeply|nested", id="deep"),
    ],
)
def test_refusals_name_the_cause(tmp_path, text, cause):
    with pytest.raises(mx.InputError, match=cause):
        read(tmp_path, "a.toml", text)
