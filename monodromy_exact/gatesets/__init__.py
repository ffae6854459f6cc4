"""Sets of gates with costs, and how their circuits cover the alcove."""

from monodromy_exact.gatesets._costs import AffineCost
from monodromy_exact.gatesets._files import read_gate_set
from monodromy_exact.gatesets._gate_set import GateSet

__all__ = ["AffineCost", "GateSet", "read_gate_set"]
