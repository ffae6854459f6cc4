"""Optimal synthesis of two-qubit unitaries into any gate set."""

from monodromy_exact.synthesis._batch import CircuitBatch
from monodromy_exact.synthesis._explanation import Exclusion, Explanation
from monodromy_exact.synthesis._synthesizer import Synthesizer
from monodromy_exact.synthesis.continuous import MilpSolution, solve_milp

__all__ = ["CircuitBatch", "Exclusion", "Explanation", "MilpSolution", "Synthesizer", "solve_milp"]
