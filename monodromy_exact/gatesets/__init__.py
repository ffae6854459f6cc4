"""Sets of gates with costs, and how their circuits cover the alcove."""

from monodromy_exact.gatesets._costs import AffineCost
from monodromy_exact.gatesets._coverage import Coverage, coverage
from monodromy_exact.gatesets._files import read_gate_set
from monodromy_exact.gatesets._gate_set import GateSet
from monodromy_exact.gatesets._one_qubit import OneQubitCoverage, one_qubit_coverage
from monodromy_exact.gatesets._regions import Region

__all__ = [
    "AffineCost",
    "Coverage",
    "GateSet",
    "OneQubitCoverage",
    "Region",
    "coverage",
    "one_qubit_coverage",
    "read_gate_set",
]
