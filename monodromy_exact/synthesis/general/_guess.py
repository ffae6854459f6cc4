"""A quick first solution of a segment, by Newton's method on the characteristic polynomial.

A step costs a tenth of one in `_segment`, since nothing is diagonalised. But close eigenvalues
hardly show in a polynomial's coefficients, so the result is only ever used as a start.
"""

import math

from monodromy_exact._arrays import ComplexArray, FloatArray
from monodromy_exact._jit import kernel
from monodromy_exact._tolerances import GUESS_CONVERGED, GUESS_DAMPING
from monodromy_exact.alcove._layers import Layer, load_layer
from monodromy_exact.synthesis.general._rotations import (
    PLANES,
    STARTS,
    solve_positive,
    turn,
    write_rotation,
)

_TRIES = 3
_STEPS = 40  # on a face the solution is a double root, and each step gains only one bit
_STEPS_TO_SETTLE = 12
_LONGEST_STEP = 0.6
_SETTLED_STEP = 0.03


@kernel
def guess(
    halves: ComplexArray, S: ComplexArray, O: FloatArray, system: FloatArray, work: FloatArray
) -> Layer:
    """A layer O for which M = G O A Oᵀ has about the spectrum of C; all but `halves` is scratch.

    The rows of `halves` are the diagonals of A^½, G^½ and C^½. With determinant 1, the spectrum is
    fixed by tr M and the sum e₂ of the principal 2x2 minors, which is real. With S = O A Oᵀ,
    turning O in the plane (i, j) changes tr M at the rate 2 (G_i − G_j) S_ij, and e₂ at the rate
    2 (G_i − G_j) Σ_k G_k (S_ij S_kk − S_ik S_kj).
    """
    A = (halves[0, 0] ** 2, halves[0, 1] ** 2, halves[0, 2] ** 2, halves[0, 3] ** 2)
    G = (halves[1, 0] ** 2, halves[1, 1] ** 2, halves[1, 2] ** 2, halves[1, 3] ** 2)
    wanted_trace, wanted_e2 = 0j, 0.0
    for i in range(4):
        wanted_e2 += (wanted_trace * halves[2, i] ** 2).real
        wanted_trace += halves[2, i] ** 2
    step, no_step = work[3], work[4]
    for start in range(_TRIES):
        layer, previous = load_layer(STARTS, start), math.inf
        for count in range(_STEPS):
            write_rotation(layer, O)
            trace, e2 = 0j, 0.0
            for i in range(4):
                for j in range(i + 1):
                    real = imag = 0.0
                    for k in range(4):
                        real += O[i, k] * O[j, k] * A[k].real
                        imag += O[i, k] * O[j, k] * A[k].imag
                    S[i, j] = S[j, i] = complex(real, imag)
                trace += G[i] * S[i, i]
            for plane in range(6):
                i, j = PLANES[plane, 0], PLANES[plane, 1]
                e2 += (G[i] * G[j] * (S[i, i] * S[j, j] - S[i, j] * S[i, j])).real
                k, l = PLANES[5 - plane, 0], PLANES[5 - plane, 1]
                gap = (G[i] - G[j]) + (G[i] - G[j])
                rate = gap * S[i, j]
                minors = G[k] * (S[i, j] * S[k, k] - S[i, k] * S[k, j])
                minors += G[l] * (S[i, j] * S[l, l] - S[i, l] * S[l, j])
                work[0, plane], work[1, plane] = rate.real, rate.imag
                work[2, plane] = (gap * minors).real
            miss = wanted_trace - trace
            system[0, 3], system[1, 3], system[2, 3] = miss.real, miss.imag, wanted_e2 - e2
            for i in range(3):
                for j in range(i, 3):
                    total = GUESS_DAMPING if i == j else 0.0
                    for plane in range(6):
                        total += work[i, plane] * work[j, plane]
                    system[i, j] = total
            solve_positive(system, 3, GUESS_DAMPING)
            length = 0.0
            for plane in range(6):
                step[plane] = no_step[plane] = 0.0
                for i in range(3):
                    step[plane] += work[i, plane] * system[i, 3]
                length += step[plane] ** 2
            length = math.sqrt(length)
            if previous < min(length, _SETTLED_STEP):  # the polynomial has no more digits to give
                return layer
            if count >= _STEPS_TO_SETTLE and length > _SETTLED_STEP:
                break
            if length > _LONGEST_STEP:
                for plane in range(6):
                    step[plane] *= _LONGEST_STEP / length
            layer, previous = turn(step, layer, no_step), length
            if length < GUESS_CONVERGED or count == _STEPS - 1:
                return layer
    return load_layer(STARTS, 0)
