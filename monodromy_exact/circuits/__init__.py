"""The circuit type, with its exports, and the reader of matrix files."""

from monodromy_exact.circuits._circuit import Circuit, Operation

__all__ = ["Circuit", "Operation"]
