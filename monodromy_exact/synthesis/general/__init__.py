"""Circuits for any word of fixed gates, one depth-two segment at a time. Private."""

from monodromy_exact.synthesis.general._trajectory import rule_table
from monodromy_exact.synthesis.general._word import realize_word

__all__ = ["realize_word", "rule_table"]
