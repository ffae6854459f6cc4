"""Pictures of polyhedra, coverage sets, trajectories and costs. They need the extra `plot`."""

from monodromy_exact.plots._figure import Figure
from monodromy_exact.plots._plot import plot

__all__ = ["Figure", "plot"]
