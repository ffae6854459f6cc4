"""The circuit type, with its exports, and the reader of matrix files."""

from monodromy_exact.circuits._circuit import Circuit, Operation
from monodromy_exact.circuits._matrices import read_matrix

__all__ = ["Circuit", "Operation", "read_matrix"]
