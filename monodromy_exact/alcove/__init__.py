"""Two-qubit gates up to local gates: coordinates, circuit polytopes and the Haar measure."""

from monodromy_exact.alcove._coordinates import coordinates
from monodromy_exact.alcove._gates import Gate, GateFamily
from monodromy_exact.alcove._names import gate

__all__ = ["Gate", "GateFamily", "coordinates", "gate"]
