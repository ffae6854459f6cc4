"""The process in which Qiskit's Ross–Selinger synthesizer runs; `_gridsynth` starts it.

Each line of input is a request `[matrix as [re, im] pairs, accuracy]`, and gets a line with the
names of the gates. An empty line ends a run of requests, and is answered once its state is gone.
"""

import json
import os
import signal
import sys

import numpy as np
from qiskit.synthesis import gridsynth_rz, gridsynth_unitary

_SECONDS_PER_REQUEST = 60  # thousands of times the usual


def synthesize(matrix: list[list[list[float]]], accuracy: float) -> list[str]:
    """Qiskit's `epsilon` is twice the error of each rotation, and a unitary takes three."""
    unitary = np.array(matrix) @ [1, 1j]
    if unitary[0, 1] == unitary[1, 0] == 0:
        angle = np.angle(unitary[1, 1] / unitary[0, 0])
        circuit = gridsynth_rz(angle, 2 * accuracy * np.sqrt(1 - accuracy**2 / 4))
    else:
        circuit = gridsynth_unitary(unitary, accuracy)
    return [step.name for step in circuit.data]


def serve_run() -> bool:
    """Answer requests up to an empty line (True) or to the end of the input (False)."""
    while (line := sys.stdin.readline()).strip():
        _set_alarm(_SECONDS_PER_REQUEST)
        print(json.dumps(synthesize(*json.loads(line))), flush=True)
        _set_alarm(0)
    return bool(line)


def _set_alarm(seconds: int) -> None:
    if hasattr(signal, "alarm"):
        signal.alarm(seconds)


def main() -> None:
    """Serve each run in a fork of this clean process; without `fork`, serve just one."""
    gridsynth_rz(1.0, 1e-20)  # π keeps the precision of the first call
    if not hasattr(os, "fork"):
        serve_run()
        return
    while os.fork():
        if os.wait()[1]:
            return
        print(flush=True)
    os._exit(0 if serve_run() else 1)


if __name__ == "__main__":
    main()
