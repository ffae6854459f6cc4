"""From circuits of canonical gates to circuits of the user's gates, checked against the targets."""

import math

from monodromy_exact._arrays import BoolArray, ComplexArray, FloatArray, IntArray
from monodromy_exact._jit import kernel
from monodromy_exact._tolerances import IDENTITY_NOISE
from monodromy_exact.alcove._kak import mirror
from monodromy_exact.alcove._layers import (
    ONE,
    Quaternion,
    compose,
    invert,
    load_layer,
    load_point,
    matrix_of,
    normalize,
    store_layer,
)
from monodromy_exact.synthesis._projection import infidelity
from monodromy_exact.synthesis._targets import Decomposed, load_decomposition


@kernel
def _tidy(q: Quaternion) -> Quaternion:
    """A unit quaternion again, and exactly `ONE` if it is ±1 to rounding."""
    return ONE if max(abs(q[1]), abs(q[2]), abs(q[3])) <= IDENTITY_NOISE else normalize(q)


@kernel
def _apply_layer(layers: FloatArray, row: int, m: ComplexArray) -> None:
    first, second = load_layer(layers, row)
    (a, b), (c, d) = matrix_of(first)
    (e, f), (g, h) = matrix_of(second)
    for j in range(4):
        w, x = a * m[0, j] + b * m[1, j], c * m[0, j] + d * m[1, j]
        y, z = a * m[2, j] + b * m[3, j], c * m[2, j] + d * m[3, j]
        m[0, j], m[1, j], m[2, j], m[3, j] = (
            e * w + f * y,
            e * x + f * z,
            g * w + h * y,
            g * x + h * z,
        )


@kernel
def _apply_gate(gates: ComplexArray, g: int, m: ComplexArray) -> None:
    for j in range(4):
        w, x, y, z = m[0, j], m[1, j], m[2, j], m[3, j]
        for i in range(4):
            m[i, j] = (
                gates[g, i, 0] * w + gates[g, i, 1] * x + gates[g, i, 2] * y + gates[g, i, 3] * z
            )


@kernel
def _compare(
    m: ComplexArray, targets: ComplexArray, k: int, swap: bool
) -> tuple[float, float, float]:
    """The phase that best turns `m` into a target (with SWAP after it, if `swap`), and then the
    largest and the sum of the squared errors of the entries."""
    rows = (0, 2, 1, 3) if swap else (0, 1, 2, 3)
    trace = 0j
    for i in range(4):
        for j in range(4):
            trace += m[i, j].conjugate() * targets[k, rows[i], j]
    phase = math.atan2(trace.imag, trace.real)
    turn = complex(math.cos(phase), math.sin(phase))
    largest = total = 0.0
    for i in range(4):
        for j in range(4):
            error = turn * m[i, j] - targets[k, rows[i], j]
            square = error.real * error.real + error.imag * error.imag
            largest, total = max(largest, square), total + square
    return phase, largest, total


@kernel
def assemble(
    targets: Decomposed,
    atols: FloatArray,
    approximate: bool,
    gates: Decomposed,
    starts: IntArray,
    members: IntArray,
    mirrored: BoolArray,
    reached: FloatArray,
    layers: FloatArray,
    phases: FloatArray,
    infidelities: FloatArray,
    product: ComplexArray,
) -> int:
    """Absorb the local parts of the gates and of the targets into `layers`, multiply each circuit
    out, and write its phase and its infidelity. Return the first row that fails, or −1.

    An exact circuit must match every entry. An approximate one must be just as far from its target
    as was planned, in the Frobenius norm D, where the infidelity is (D² − D⁴/16) / 5.
    """
    for k in range(len(atols)):
        target = load_decomposition(targets, k)
        after, point, before = mirror(target) if mirrored[k] else target
        for i in range(4):
            for j in range(4):
                product[i, j] = 1.0 if i == j else 0.0
        start, end = starts[k], starts[k + 1]
        for slot in range(start, end + 1):
            left = after if slot == end else invert(load_layer(gates.befores, members[slot]))
            first, second = compose(compose(left, load_layer(layers, k + slot)), before)
            store_layer(layers, k + slot, (_tidy(first), _tidy(second)))
            _apply_layer(layers, k + slot, product)
            if slot < end:
                _apply_gate(gates.matrices, members[slot], product)
                before = invert(load_layer(gates.afters, members[slot]))
        phases[k], largest, total = _compare(product, targets.matrices, k, mirrored[k])
        infidelities[k] = 0.2 * total * (1.0 - total / 16.0)
        error = math.sqrt(largest)
        if approximate:
            loss = 1.25 * infidelity(load_point(reached, k), point)
            planned = 8.0 * loss / (1.0 + math.sqrt(1.0 - loss))
            error = 0.25 * abs(math.sqrt(total) - math.sqrt(planned))
        if not (error <= atols[k] and total < math.inf):
            return k
    return -1


@kernel
def write_matrices(layers: FloatArray, matrices: ComplexArray, present: BoolArray) -> None:
    """Write layers as 2x2 matrices (n, 2, 2, 2), and which of them are not the identity (n, 2)."""
    for row in range(len(layers)):
        layer = load_layer(layers, row)
        for qubit in range(2):
            (a, b), (c, d) = matrix_of(layer[qubit])
            matrices[row, qubit, 0, 0], matrices[row, qubit, 0, 1] = a, b
            matrices[row, qubit, 1, 0], matrices[row, qubit, 1, 1] = c, d
            present[row, qubit] = a != 1.0 or b != 0.0
