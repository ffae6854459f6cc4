"""Two-qubit gates up to local gates: coordinates, circuit polytopes and the Haar measure."""

from monodromy_exact.alcove._circuit_polytope import circuit_polytope
from monodromy_exact.alcove._conversions import (
    from_logspec,
    from_weyl,
    leaks,
    mirror,
    rho,
    to_logspec,
    to_makhlin,
    to_weyl,
)
from monodromy_exact.alcove._coordinates import coordinates
from monodromy_exact.alcove._gates import Gate, GateFamily
from monodromy_exact.alcove._integrals import HaarIntegral
from monodromy_exact.alcove._measures import alcove_fraction, haar_volume
from monodromy_exact.alcove._names import gate

__all__ = [
    "Gate",
    "GateFamily",
    "HaarIntegral",
    "alcove_fraction",
    "circuit_polytope",
    "coordinates",
    "from_logspec",
    "from_weyl",
    "gate",
    "haar_volume",
    "leaks",
    "mirror",
    "rho",
    "to_logspec",
    "to_makhlin",
    "to_weyl",
]
