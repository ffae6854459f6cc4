"""Optional dependencies: import one, or say how to install it."""

from importlib import import_module
from types import ModuleType

from monodromy_exact.errors import MissingExtraError

_EXTRA_OF_PACKAGE = {
    "cdd": "cdd",
    "cirq": "cirq",
    "dask": "dask",
    "distributed": "dask",
    "matplotlib": "plot",
    "mpl_toolkits": "plot",
    "plotly": "plot",
    "qiskit": "qiskit",
    "qiskit_qasm3_import": "qiskit",
}
_CDD_HEADERS = " (it needs cddlib's headers first: apt install libcdd-dev libgmp-dev)"


def require(module: str) -> ModuleType:
    """Import `module`, which belongs to an extra, or raise an error with the install line."""
    package = module.partition(".")[0]
    extra = _EXTRA_OF_PACKAGE[package]
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs {package}, which is not installed; in the project's folder, run "
            f'pip install ".[{extra}]"{_CDD_HEADERS if extra == "cdd" else ""}'
        ) from error
