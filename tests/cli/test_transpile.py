"""`monodromy-exact transpile`: Qiskit reads the program that comes out, and compares meanings."""

import json
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest

import monodromy_exact as mx
from monodromy_exact.cli import main

qiskit = pytest.importorskip("qiskit")
from qiskit import QuantumCircuit, qasm3  # noqa: E402
from qiskit.quantum_info import Operator, random_statevector  # noqa: E402

from tests.transpiler.devices import flattened  # noqa: E402

QASM2 = 'OPENQASM 2.0;\ninclude "qelib1.inc";\n'
QASM3 = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'
SETS = {
    "cx,cx^1/2,cx^1/3": {"cx": "cx", "cx_1_2": "cx^1/2", "cx_1_3": "cx^1/3"},
    "iswap^1/2": {"iswap_1_2": "iswap^1/2"},
    "rzz(0..pi/2)": {"rzz": "rzz({})"},
}
PUBLIC = "adder_n4 basis_change_n3 dnn_n2 ipea_n2 qft_n4 toffoli_n3 vqe_n4 wstate_n3"
LONG = [pytest.param(name, marks=pytest.mark.slow) for name in ("ising_n10", "qaoa_n6")]


@pytest.fixture
def transpile(tmp_path, capsys):
    def transpile(text, *options):
        (tmp_path / "in.qasm").write_text(text)
        code = main(["transpile", str(tmp_path / "in.qasm"), "--gates", *(options or ["cx"])])
        return code, *capsys.readouterr()

    return transpile


def branches(circuit, qubits, clbits, history, state):
    """Every way that a run can go, as its measurement results and its unnormalised state."""
    runs = [(history, state)]
    for instruction in circuit.data:
        wires = [qubits[circuit.find_bit(qubit).index] for qubit in instruction.qubits]
        bits = [clbits[circuit.find_bit(clbit).index] for clbit in instruction.clbits]
        bit_of = dict(zip(circuit.clbits, clbits, strict=True))
        runs = [new for run in runs for new in step(instruction, wires, bits, bit_of, *run)]
    return runs


def step(instruction, wires, bits, bit_of, history, state):
    operation = instruction.operation
    if operation.name == "if_else":
        register, value = operation.condition
        tested = [register] if isinstance(register, qiskit.circuit.Clbit) else register
        seen = sum(dict(history).get(bit_of[bit], 0) << k for k, bit in enumerate(tested))
        bodies = operation.blocks[seen != value :]
        return branches(bodies[0], wires, bits, history, state) if bodies else [(history, state)]
    if operation.name in ("measure", "reset"):
        ket = np.eye(2)
        return [
            (
                (*history, (bits[0] if bits else None, k)),
                state.evolve(np.outer(ket[k if bits else 0], ket[k]), wires),
            )
            for k in (0, 1)
        ]
    return [(history, state if operation.name == "barrier" else state.evolve(operation, wires))]


def outcomes(circuit):
    """For each value of the classical bits, the density matrix that a random input leads to."""
    start = random_statevector(2**circuit.num_qubits, seed=1)
    result = defaultdict(int)
    runs = branches(circuit, range(circuit.num_qubits), range(circuit.num_clbits), (), start)
    for history, state in runs:
        bits = tuple(dict(history).get(bit, 0) for bit in range(circuit.num_clbits))
        result[bits] += np.outer(state.data, state.data.conj())
    return result


def measurements(circuit):
    pairs = [(*i.qubits, *i.clbits) for i in circuit.data if i.name == "measure"]
    return sorted(tuple(circuit.find_bit(bit).index for bit in pair) for pair in pairs)


def assert_same_meaning(result, original):
    assert measurements(result) == measurements(original)
    if original.has_control_flow_op():
        new, old = outcomes(result), outcomes(original)
        assert max(np.abs(new[bits] - old[bits]).max() for bits in {*new, *old}) < 1e-11
        return
    new, old = (c.remove_final_measurements(inplace=False) for c in (result, original))
    if old.num_qubits <= 6:
        assert np.abs(Operator(new).data - Operator(old).data).max() < 1e-11
    else:
        start = random_statevector(2**old.num_qubits, seed=1)
        assert np.abs(start.evolve(new).data - start.evolve(old).data).max() < 1e-12


@pytest.mark.parametrize("gates", SETS)
@pytest.mark.parametrize("name", [*PUBLIC.split(), *LONG])
def test_public_circuits(transpile, public_data, name, gates):
    text = (public_data / "qasm" / f"{name}.qasm").read_text()
    code, out, _ = transpile(text, gates, "--cost", "affine:5.76e-3,1.909e-3")
    assert code == 0
    result = qasm3.loads(out)
    for instruction, wires in flattened(result):
        if len(wires) > 1:
            gate = mx.gate(SETS[gates][instruction.name].format(*instruction.params))
            assert np.abs(Operator(instruction.operation).data - gate.matrix).max() < 1e-14
            assert all(0 < angle <= np.pi / 2 for angle in instruction.params)
    assert_same_meaning(result, QuantumCircuit.from_qasm_str(text))


@pytest.mark.filterwarnings("ignore::DeprecationWarning:qiskit")
@pytest.mark.parametrize("gates", [*SETS, "b", "ecr", "syc,cz", "xy(*)", "cp(*)", "fsim(*,*)"])
def test_openqasm_3_with_control_flow(transpile, gates):
    text = f"""{QASM3}qubit[3] b; bit[2] rzz; /* registers named like gates */
        pow(0.5) @ swap b[0], b[1]; ctrl(2) @ ry(0.3) b[2], b[0], b[1]; rzz[0] = measure b[0];
        if (rzz[0]) {{ crx(0.4) b[2], b[1]; }} else {{ reset b[1]; ch b[1], b[0]; }}
        barrier b; cy b[0], b[2]; rzz[1] = measure b[2];"""
    code, out, _ = transpile(text, gates)
    assert code == 0
    assert_same_meaning(qasm3.loads(out), qasm3.loads(text))


def test_unbound_parameters_and_the_global_phase(transpile):
    text = f"""{QASM3}input float a; qubit[2] q; gphase(0.2);
        gate g(t) x0, x1 {{ cp(t) x0, x1; gphase(t/3); }} g(a) q[0], q[1]; cp(2*a) q[1], q[0];"""
    for gates in ("ecr", "cp(*)"):
        result = qasm3.loads(transpile(text, gates)[1])
        assert_same_meaning(*(c.assign_parameters([0.7]) for c in (result, qasm3.loads(text))))


def test_arguments_are_bound_in_the_order_of_their_declaration(transpile):
    text = f"{QASM3}qubit q; gate g(theta, phi) a {{ rx(theta) a; rz(phi) a; }} g(1, 2) q;"
    expected = QuantumCircuit(1)
    expected.rx(1, 0)
    expected.rz(2, 0)
    assert_same_meaning(qasm3.loads(transpile(text)[1]), expected)


def test_a_programs_own_definition_of_a_known_name_wins(transpile):
    text = (
        f"{QASM2}qreg q[2]; gate rzz(t) a, b {{ cz a, b; }} rzz(1) q[0], q[1]; rxx(0) q[0], q[1];"
    )
    assert Operator(qasm3.loads(transpile(text)[1])) == Operator(mx.gate("cz").matrix)


def test_costs_and_json(transpile):
    text = f"{QASM2}qreg q[3]; cx q[0],q[1]; rz(pi/4) q[1]; cx q[0],q[1]; swap q[1],q[2];"
    _, out, err = transpile(text, "cx=1,cx^1/2=0.6")
    assert err == "before: cost 5 (2 cx, 1 swap)\nafter: cost 3.6 (3 cx, 1 cx^1/2)\n"
    assert "cost 3.6" in transpile(out, "cx=1,cx^1/2=0.6")[2].splitlines()[0]
    _, out, err = transpile(text, "cx=1,cx^1/2=0.6", "--mirror", "--json")
    assert "1 -> 2, 2 -> 1" in err
    sample = Path(__file__).parents[1] / "samples" / "transpiled-program-v1.json"
    new, old = json.loads(out), json.loads(sample.read_text())
    assert_same_meaning(qasm3.loads(new.pop("qasm")), qasm3.loads(old.pop("qasm")))
    assert new == old


def test_limits(transpile):
    text = f"{QASM2}qreg q[2]; swap q[0],q[1];"
    assert "--max-depth" in transpile(text, "cx^1/4", "--max-depth", "11")[2]
    assert "12 cx^1/4" in transpile(text, "cx^1/4", "--max-depth", "12")[2]


def test_approximation(transpile):
    text = f"{QASM2}qreg q[2]; rzz(0.01) q[0],q[1];"
    assert "after: cost 0 (no" in transpile(text, "cx=0.01", "--approximate")[2]


NESTED = "".join(f"gate g{k + 1} a {{ g{k} a; g{k} a; }}" for k in range(60))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no OpenQASM"),
        ("OPENQASM 4;", "versions 2 and 3"),
        (f'{QASM2}include "other.inc";', "includes 'other.inc'"),
        (f"{QASM3}include /* */ 'other.inc';", "includes 'other.inc'"),
        (f"{QASM2}qreg q[4000000000];", "100,000 qubits"),
        (f"{QASM2}creg // c\n c[{'9' * 5000}];", "100,000 qubits"),
        (f"{QASM3}qubit[1_000_000_000] q;", "100,000 qubits"),
        (f"{QASM3}x $999999999;", "100,000 qubits"),
        (f"{QASM3}qubit[1000*1000*1000] q;", "plain number"),
        (f"{QASM2}qreg q[1]; gate g0 a {{ x a; }} {NESTED} g60 q[0];", "2,000,000 statements"),
        (f"{QASM2}qreg q[90000];" + "h q;" * 100, "2,000,000 statements"),
        (f"{QASM2}qreg q[2];\ncx q[0], q[0];", "line 4"),
        (f"{QASM3}qubit[2] q;\ncx q[0] q[1];", "line 4"),
        (f"{QASM3}qubit[2] q;\nfoo q[0];", "line 4"),
        (f"{QASM2}qreg q[2]; opaque f a, b; f q[0], q[1];", "opaque"),
    ],
    ids=lambda value: value[-20:],
)
def test_bad_programs_get_one_line(transpile, tmp_path, monkeypatch, text, cause):
    (tmp_path / "other.inc").write_text("gate other a { }")
    monkeypatch.chdir(tmp_path)
    code, out, err = transpile(text)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_a_missing_extra_gives_the_install_line(transpile, monkeypatch):
    for name in [name for name in sys.modules if name.startswith("monodromy_exact.transpiler")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "qiskit", None)
    code, _, err = transpile(QASM2)
    assert code == 2
    assert 'pip install ".[qiskit]"' in err
