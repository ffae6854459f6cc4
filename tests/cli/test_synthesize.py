"""`monodromy-exact synthesize`, and what all commands have in common."""

import json
import subprocess
import sys

import numpy as np
import pytest

import monodromy_exact as mx
from monodromy_exact.cli import main
from monodromy_exact.cli._main import _COMMANDS

# Figure 1 of Peterson, Bishop and Javadi-Abhari, "Optimal synthesis into fixed XX interactions".
FIGURE_1 = """
 0.098 + 0.121j   -0.26 - 0.391j  -0.443 - 0.322j  -0.662 + 0.133j
 0.748 - 0.132j   0.372 - 0.084j  -0.432 - 0.027j   0.261 - 0.148j
-0.137 - 0.365j  -0.453 + 0.334j   -0.28 - 0.547j   0.296 - 0.257j
-0.474 - 0.147j    0.44 - 0.352j  -0.265 - 0.255j   0.328 + 0.439j
"""
SWAP = "1 0 0 0\n0 0 1 0\n0 1 0 0\n0 0 0 1"
MODEL = ("--cost", "affine:5.76e-3,1.909e-3")


@pytest.fixture
def synthesize(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def synthesize(content, *options):
        (tmp_path / "u.txt").write_bytes(content.encode() if isinstance(content, str) else content)
        return main(["synthesize", "u.txt", *options]), *capsys.readouterr()

    return synthesize


@pytest.mark.parametrize(
    ("gates", "percent"), [("cx^1/2", 62.4), ("cx^1/3", 66.6), ("cx,cx^1/2,cx^1/3", 54.1)]
)
def test_figure_1_as_typed(synthesize, gates, percent):
    code, out, err = synthesize(FIGURE_1, "--gates", gates, *MODEL, "--json")
    assert code == 0
    assert err.count("warning: the target looks rounded") == 1
    document = json.loads(out)
    assert round(100 * document["cost"] / (3 * 7.669e-3), 1) == percent
    operations = tuple(
        mx.Operation(op["name"], tuple(op["qubits"]), op["real"] + 1j * np.array(op["imag"]))
        for op in document["operations"]
    )
    rebuilt = mx.Circuit(operations, global_phase=document["global_phase"]).unitary()
    assert np.abs(rebuilt - mx.read_matrix("u.txt")).max() < 1e-3


def test_variants_of_a_file_give_the_same_circuit(synthesize):
    expected = synthesize(FIGURE_1, "--gates", "cx")
    matrix = mx.read_matrix("u.txt")
    european = "\r\n".join(";".join(map(str, row)) for row in matrix).replace(".", ",")
    for variant in (
        repr(matrix),
        ("U =" + FIGURE_1.replace("j", "i").replace("-", "−")).encode("utf-16"),
        european.encode("utf-8-sig"),
        json.dumps(np.dstack([matrix.real, matrix.imag]).tolist()),
    ):
        assert synthesize(variant, "--gates", "cx") == expected


def test_a_pipe_from_standard_input_to_qiskit():
    qasm3 = pytest.importorskip("qiskit.qasm3")
    command = [sys.executable, "-m", "monodromy_exact.cli", "synthesize", "-", "--gates", "cx^1/2"]
    done = subprocess.run(command, input=SWAP, capture_output=True, text=True, check=True)
    assert done.stderr == ", ".join(["cx^1/2"] * 6) + "; cost 6\n"
    from qiskit.quantum_info import Operator

    assert np.abs(Operator(qasm3.loads(done.stdout)).data - mx.gate("swap").matrix).max() < 1e-12


def test_a_typed_gate_still_costs_one_gate(synthesize):
    root = "1 0 0 0; 0 0.7071 0.7071i 0; 0 0.7071i 0.7071 0; 0 0 0 1"
    assert synthesize(root, "--gates", "sqrt_iswap")[2].endswith("sqrt_iswap; cost 1\n")


def test_options(synthesize, tmp_path):
    assert synthesize(SWAP, "--gates", "cx", "--format", "qasm2")[1].startswith("OPENQASM 2.0;")
    assert synthesize(SWAP, "--gates", "cx", "--format", "text")[1].count("cx[0]") == 3
    _, out, err = synthesize(SWAP, "--gates", "cx", "--mirror")
    assert err == "no two-qubit gate; cost 0; mirrored\n"
    assert "// mirrored" in out
    _, _, err = synthesize(SWAP, "--gates", "cx=0.3", "--approximate")
    assert err == "no two-qubit gate; cost 0; infidelity 0.6\n"
    assert synthesize(SWAP, "--gates", "cx", "--explain")[2].count("\n") > 2
    (tmp_path / "set.toml").write_text('cost = 5\ngates = ["cx"]')
    assert "cost 15" in synthesize(SWAP, "--gates", "set.toml")[2]
    assert "cost 3" in synthesize(SWAP, "--gates", "set.toml", "--cost", "count")[2]
    assert "cost 6" in synthesize(SWAP, "--gates", "set.toml", "--gates", "iswap=2")[2]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (SWAP, "", "--gates"),
        (SWAP, "--gates iswop", "did you mean 'iswap'"),
        (SWAP, "--gates swap", "no circuit can exist"),
        (SWAP, "--gates cx=-1", "negative"),
        (SWAP, "--gates absent.toml", "cannot read absent.toml"),
        (SWAP, "--gates cx --cost affine:1", "affine:SLOPE,OFFSET"),
        (SWAP, "--gates cx^1/4 --max-depth 5", "--max-depth"),
        (SWAP, "--gates cx,cx^1/7 --max-words 2", "--max-words"),
        (SWAP, "--gates cx --approximate", "infidelities"),
        ("1 0\n0 1", "--gates cx", "4x4"),
        (str(np.eye(8)), "--gates cx", "search"),
        (SWAP.replace("1", "2"), "--gates cx", "not unitary"),
        (SWAP.replace("1", "NaN", 1), "--gates cx", "NaN"),
        (SWAP[:-2], "--gates cx", "row 4 has 3"),
    ],
)
def test_bad_input_gets_one_line_and_exit_code_2(synthesize, content, options, cause):
    code, out, err = synthesize(content, *options.split())
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize("command", _COMMANDS)
def test_each_command_has_help_with_an_example_and_json(capsys, command):
    assert main([command, "--help"]) == 0
    text = capsys.readouterr().out
    assert f"example:\n  monodromy-exact {command} " in text
    assert "--json" in text


def test_no_command_and_a_wrong_one(capsys):
    assert main([]) == main(["synthesise"]) == 2
    assert capsys.readouterr().err.count("\n") == 2
