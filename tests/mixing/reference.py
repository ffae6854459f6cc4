"""Distances and oracles that share no code with the library."""

import mpmath
import numpy as np
from scipy.linalg import expm
from scipy.stats import unitary_group

mp = mpmath.mp.clone()
mp.dps = 70

_ROOT = mp.sqrt(0.5)
_GATES = {
    "h": (_ROOT, _ROOT, _ROOT, -_ROOT),
    "x": (0, 1, 1, 0),
    "y": (0, -1j, 1j, 0),
    "z": (1, 0, 0, -1),
    "s": (1, 0, 0, 1j),
    "sdg": (1, 0, 0, -1j),
    "t": (1, 0, 0, mp.expjpi(0.25)),
    "tdg": (1, 0, 0, mp.expjpi(-0.25)),
    "sx": (0.5 + 0.5j, 0.5 - 0.5j, 0.5 - 0.5j, 0.5 + 0.5j),
    "sxdg": (0.5 - 0.5j, 0.5 + 0.5j, 0.5 + 0.5j, 0.5 - 0.5j),
}
NAMES = sorted(_GATES)


def precise_product(names):
    a, b, c, d = map(mp.mpc, (1, 0, 0, 1))
    for name in names:
        p, q, r, s = _GATES[name]
        a, b, c, d = a * p + c * q, b * p + d * q, a * r + c * s, b * r + d * s
    return mp.matrix([[a, b], [c, d]])


def product(names):
    return np.array(precise_product(names).tolist(), dtype=complex)


def precise_rz(angle):
    return mp.diag([mp.expj(-angle / 2), mp.expj(angle / 2)])


def rz(angle):
    return np.diag(np.exp([-0.5j * angle, 0.5j * angle]))


def haar(seed, size=2):
    return unitary_group.rvs(size, random_state=seed)


def choi_distance(mixture, target):
    """Half the trace distance of the Choi states: for one qubit, the diamond distance."""
    if isinstance(target, np.ndarray):
        left, _, right = mp.svd_c(mp.matrix(target.tolist()))
        target = left * right
    difference = -_choi_state(target)
    for circuit, p in zip(mixture.circuits, mixture.probabilities, strict=True):
        unitary = precise_product(op.name for op in circuit.operations)
        difference += _choi_state(unitary) * p.numerator / p.denominator
    return sum(map(abs, mp.eigh(difference, eigvals_only=True))) / 2


def _choi_state(unitary):
    vector = mp.matrix([entry for row in unitary.tolist() for entry in row])
    return vector * vector.H / 2


def check(mixture, target, epsilon):
    """All that a one-qubit mixture promises."""
    assert sum(mixture.probabilities) == 1
    assert min(mixture.probabilities) > 0
    distance = choi_distance(mixture, target)
    assert distance <= mixture.diamond_distance <= epsilon
    assert mixture.diamond_distance <= max(distance * (1 + 1e-8), 1e-59)


def qiskit_distance(unitaries, probabilities, target):
    """Half of Qiskit's diamond norm, from a semidefinite program that is good to about 1e-6."""
    from qiskit.quantum_info import Choi, Kraus, diamond_norm

    channel = Kraus([float(p) ** 0.5 * u for u, p in zip(unitaries, probabilities, strict=True)])
    return diamond_norm(Choi(channel) - Choi(Kraus([target])), eps=1e-8) / 2


def choi_lower_bound(unitaries, probabilities, target):
    """Half the trace distance of the Choi states, where the semidefinite program is too slow."""
    vectors = np.array([u.ravel() for u in (*unitaries, target)])
    difference = (vectors.T * [*map(float, probabilities), -1]) @ vectors.conj() / len(target)
    return np.abs(np.linalg.eigvalsh(difference)).sum() / 2


def nudged(matrix, distance, rng):
    """A unitary of the same determinant at this distance, in a random direction."""
    size = len(matrix)
    noise = rng.normal(size=(size, size)) + 1j * rng.normal(size=(size, size))
    hermitian = noise + noise.conj().T
    hermitian -= np.trace(hermitian) / size * np.eye(size)
    return matrix @ expm(2j * np.arcsin(distance / 2) * hermitian / np.linalg.norm(hermitian, 2))


def sloppy_oracle(seed):
    """Always as far off as it may be."""
    rng = np.random.default_rng(seed)
    return lambda matrix, accuracy: nudged(matrix, accuracy, rng)


def extreme_oracle(target, sign):
    """As far off as it may be, straight away from the target (+1) or back towards it (−1)."""

    def oracle(matrix, accuracy):
        turn = target.conj().T @ matrix
        direction = (turn - turn.conj().T) / 2j
        if np.linalg.norm(direction) < accuracy / 10:
            direction = np.diag([1, -1] + [0] * (len(matrix) - 2))
        angle = 2 * np.arcsin(accuracy / 2)
        return matrix @ expm(1j * sign * angle * direction / np.linalg.norm(direction, 2))

    return oracle
