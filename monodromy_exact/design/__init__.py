"""Choosing gates to calibrate: expected costs, the best angles, and sweeps over many gate sets."""

from monodromy_exact.design._objective import Estimate, expected_cost
from monodromy_exact.design._optimize import GateSetChoice, optimize_gate_set
from monodromy_exact.design._results import Sweep
from monodromy_exact.design._sweep import sweep

__all__ = ["Estimate", "GateSetChoice", "Sweep", "expected_cost", "optimize_gate_set", "sweep"]
