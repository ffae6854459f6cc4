import json
from fractions import Fraction

import numpy as np
import pytest
from qiskit import qasm3
from qiskit.quantum_info import Operator

import monodromy_exact as mx
from monodromy_exact.cli import main
from tests.mixing.reference import haar, rz


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("one.npy", haar(0))
    np.save("two.npy", mx.gate("rzz(0.3)").matrix)

    def run(*words):
        return main(["mix", *words]), *capsys.readouterr()

    return run


def test_the_table_holds_the_whole_mixture(run):
    code, output, _ = run("pi/7", "--epsilon", "1e-20")
    m = mx.mix("pi/7", 1e-20)
    lines = output.splitlines()
    assert code == 0
    assert m.diamond_distance <= float(lines[0].split()[-1]) <= 1e-20
    assert lines[2].split()[-1] == str(m.unmixed_t_count)
    rows = [line.split() for line in lines[5:]]
    assert tuple(Fraction(row[0]) for row in rows) == m.probabilities
    assert [row[2:] for row in rows] == [[op.name for op in c.operations] for c in m.circuits]


def test_json_from_a_matrix_file(run):
    document = json.loads(run("one.npy", "--epsilon", "1e-3", "--json")[1])
    assert (document["kind"], document["format"]) == ("mixture", 1)
    assert sum(map(Fraction, document["probabilities"])) == 1
    assert document["diamond_distance"] <= 1e-3
    assert document["mean_t_count"] < document["unmixed_t_count"]
    circuit = qasm3.loads(document["circuits"][0]["qasm"])
    assert np.abs(Operator(circuit).data - haar(0)).max() < 0.2


@pytest.mark.parametrize("target", ["-0.3", "rz(-0.3)"])
def test_a_sample_is_openqasm(run, target):
    output = run(target, "--epsilon", "1e-4", "--sample", "0")[1]
    assert np.abs(Operator(qasm3.loads(output)).data - rz(-0.3)).max() < 0.05


def test_a_two_qubit_matrix_is_synthesized_and_mixed(run):
    words = ["two.npy", "--gates", "cx", "--epsilon", "1e-3"]
    assert [line.split()[0] for line in run(*words)[1].splitlines()[5:]].count("cx") == 2
    document = json.loads(run(*words, "--json")[1])
    assert document["kind"] == "mixed-circuit"
    assert sum(m["diamond_distance"] for m in document["mixtures"]) <= 1e-3
    unitary = Operator(qasm3.loads(run(*words, "--sample", "1")[1])).data
    assert np.abs(unitary - mx.gate("rzz(0.3)").matrix).max() < 0.2


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["pi/7", "--epsilon", "0"], "positive"),
        (["pi/7", "--epsilon", "small"], "--epsilon"),
        (["pi/7", "--epsilon", "1e-40"], "limit of 1e-26"),
        (["one.npy", "--epsilon", "1e-20"], "finer than the precision"),
        (["absent.csv"], "cannot read absent.csv"),
        (["rzz(1)"], "cannot read the target"),
        (["two.npy"], "--gates cx"),
        (["one.npy", "--gates", "cx"], "4x4"),
        (["t", "--cost", "count"], "needs --gates"),
        (["t", "--sample", "-1"], "seed must be"),
    ],
)
def test_bad_input_is_one_line(run, words, message):
    code, output, errors = run(*words)
    assert (code, output, errors.count("\n")) == (2, "", 1)
    assert message in errors
