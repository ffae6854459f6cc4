import json

import numpy as np
import pytest
from qiskit import qasm2, qasm3
from qiskit.quantum_info import Operator

from monodromy_exact.cli import main
from tests.search.targets import TOFFOLI

GHZ = np.array([1, 0, 0, 0, 0, 0, 0, 1]) / np.sqrt(2)


@pytest.fixture
def search(tmp_path, capsys):
    def run(target, *options):
        np.save(tmp_path / "target.npy", target)
        code = main(["search", str(tmp_path / "target.npy"), *map(str, options)])
        return code, *capsys.readouterr()

    return run


def test_the_program_is_the_target(search):
    code, out, err = search(TOFFOLI, "--coupling", "line", "--effort", 0.1)
    circuit = qasm3.loads(out)
    assert (code, circuit.count_ops()["cx"]) == (0, 8)
    assert Operator(circuit).equiv(TOFFOLI, rtol=0, atol=1e-12)
    assert "8 entangler(s); cost 8; the best found, not proved least" in err


def test_a_state_as_json(search):
    code, out, _ = search(GHZ, "--coupling", "1-0,1-2", "--gates", "cz=2,iswap=5", "--json")
    document = json.loads(out)
    assert (code, document["word"], document["cost"]) == (0, ["cz", "cz"], 4)
    pairs = [op["qubits"] for op in document["operations"] if op["name"] == "cz"]
    assert sorted(pairs) == [[1, 0], [1, 2]]


def test_other_formats(search):
    assert qasm2.loads(search(GHZ, "--format", "qasm2")[1]).count_ops()["cx"] == 2
    assert search(GHZ, "--format", "text")[1].startswith("q0:")


def test_two_qubits_are_called_optimal(search):
    assert "3 entangler(s); cost 3; optimal" in search(np.eye(4)[[0, 2, 1, 3]])[2]


def test_qutrits_come_as_json(search):
    document = json.loads(search(np.eye(3).ravel() / np.sqrt(3), "--gates", "csum")[1])
    assert (document["dimensions"], document["word"]) == ([3, 3], ["csum"])


def test_at_a_limit_the_nearest_circuit_goes_to_its_file_only(search, tmp_path):
    code, out, err = search(TOFFOLI, "--max-depth", 2, "--nearest", tmp_path / "nearest.qasm")
    assert (code, out) == (2, "")
    assert "limit on depth (2)" in err
    assert qasm3.load(tmp_path / "nearest.qasm").count_ops().get("cx", 0) <= 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--coupling", "0-1"], "disconnected"),
        (["--gates", "csum"], "dimension 8"),
        (["--max-seconds", "0"], "seconds"),
        (["--max-size", "4"], "limit of 4"),
        (["--strategy", "dfs"], "a-star"),
    ],
)
def test_bad_options(search, options, message):
    code, out, err = search(TOFFOLI, *options)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err
