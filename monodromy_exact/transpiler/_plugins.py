"""The entry points through which `transpile` finds the synthesizer, each named "monodromy"."""

import inspect
from collections.abc import Sequence
from functools import cache, partial
from typing import Any

from qiskit.circuit import QuantumCircuit, SessionEquivalenceLibrary
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.converters import circuit_to_dag
from qiskit.dagcircuit import DAGCircuit
from qiskit.passmanager import ConditionalController
from qiskit.transpiler import PassManager, PassManagerConfig, Target, TranspilerError, passes
from qiskit.transpiler.passes.synthesis.plugin import UnitarySynthesisPlugin
from qiskit.transpiler.preset_passmanagers import generate_translation_passmanager
from qiskit.transpiler.preset_passmanagers.plugin import PassManagerStagePlugin

from monodromy_exact._arrays import ComplexArray
from monodromy_exact.errors import InputError
from monodromy_exact.transpiler._pass import MonodromyPass, checked_degree

_NAME = "monodromy"


class MonodromySynthesisPlugin(UnitarySynthesisPlugin):
    """`unitary_synthesis_method="monodromy"`: the cheapest circuit for each two-qubit unitary.

    It reads the edge's gates, directions, errors and angle bounds from the `Target`, or else takes
    `basis_gates`. Its one option in `unitary_synthesis_plugin_config` is `approximation_degree`,
    which overrides that of `transpile`.

    >>> from qiskit import QuantumCircuit, transpile
    >>> from qiskit.circuit.library import CSGate
    >>> circuit = QuantumCircuit(2)
    >>> _ = circuit.unitary(CSGate().to_matrix(), [0, 1])
    >>> basis = ["u", "cx", "csx"]
    >>> done = transpile(circuit, basis_gates=basis, unitary_synthesis_method="monodromy")
    >>> done.num_nonlocal_gates()
    1
    """

    min_qubits = max_qubits = 2
    supported_bases = None
    supports_basis_gates = supports_coupling_map = supports_target = True
    supports_gate_errors = supports_gate_lengths = False
    supports_natural_direction = supports_pulse_optimize = False

    def __init__(self) -> None:
        self._edges = _EdgeSynthesis()
        _supply_angle_wrappers()

    def run(self, unitary: ComplexArray, **options: Any) -> DAGCircuit | None:
        """The circuit for `unitary`, or None if its qubits have no entangler."""
        config = dict(options.get("config") or {})
        # Qiskit hands the approximation degree to its own plugin alone.
        asked = getattr(_running(passes.UnitarySynthesis), "_approximation_degree", 1.0)
        degree = checked_degree(config.pop("approximation_degree", asked))
        if config:
            raise InputError(f"the plugin's only option is approximation_degree, not {min(config)}")
        coupling_map, qubits = options.get("coupling_map") or (None, (0, 1))
        target = options.get("target")
        if target is None:
            target = _target_for(options.get("basis_gates"), coupling_map)
        circuit = QuantumCircuit(2)
        circuit.unitary(unitary, (0, 1))
        return self._edges.run(circuit, target, qubits, degree)


class _EdgeSynthesis:
    """Rewrites circuits on one edge each, and keeps what it has read of the latest target."""

    def __init__(self) -> None:
        self._device: Any = None

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return type(self), ()  # Qiskit pickles pass managers; the device can be read again

    def run(
        self, circuit: QuantumCircuit, target: Target, qubits: Sequence[int], degree: float | None
    ) -> DAGCircuit | None:
        from monodromy_exact.transpiler._rewriting import rewrite
        from monodromy_exact.transpiler._target import TargetDevice

        device = self._device
        if device is None or device.target is not target or device.degree != degree:
            device = self._device = TargetDevice(target, degree)
        device.forget_calibrations()
        if device.link(*qubits) is None:
            return None
        dag = circuit_to_dag(rewrite(circuit, device, qubits).circuit, copy_operations=False)
        basis = device.names_on(qubits[0]) & device.names_on(qubits[1])
        return dag if "u" in basis else passes.Optimize1qGatesDecomposition(basis).run(dag)


def _running(kind: type) -> Any:
    """The innermost pass of a given class that is running this code, or None."""
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_code.co_name == "run" and isinstance(frame.f_locals.get("self"), kind):
            return frame.f_locals["self"]
        frame = frame.f_back
    return None


@cache
def _supply_angle_wrappers() -> None:
    """Answer for gates that are outside their bounds, where no provider has registered to.

    Qiskit's own passes emit such gates, at optimisation level 2 even in place of ours, and it
    raises an error for each that has no wrapper.
    """
    registry = passes.WrapAngles.DEFAULT_REGISTRY
    for name, gate in get_standard_gate_name_mapping().items():
        if gate.num_qubits == 2 and gate.params and not _has_wrapper(registry, name, gate):
            registry.add_wrapper(name, partial(_wrap_angles, name))


def _has_wrapper(registry: Any, name: str, gate: Any) -> bool:
    """A registry cannot be listed, only tried. A wrapper may raise anything for a trial."""
    try:
        registry.substitute_angle_bounds(name, [0.0] * len(gate.params), [0, 1])
    except Exception as error:
        return not (isinstance(error, KeyError) and "WrapAngleRegistry" in str(error))
    return True


def _wrap_angles(name: str, angles: Sequence[float], qubits: Sequence[int]) -> DAGCircuit:
    wrapping = _running(passes.WrapAngles)
    circuit = QuantumCircuit(2)
    circuit.append(type(get_standard_gate_name_mapping()[name])(*angles), (0, 1))
    dag = wrapping and _WRAPPING.run(circuit, wrapping.target, qubits, 1.0)
    if dag is None:
        raise TranspilerError(f"{name}{tuple(angles)} is outside its bounds on {tuple(qubits)}")
    return dag


_WRAPPING = _EdgeSynthesis()


def _target_for(basis_gates: Any, coupling_map: Any) -> Target:
    standard = sorted(get_standard_gate_name_mapping().keys() & set(basis_gates or ()))
    return Target.from_configuration(standard, coupling_map=coupling_map)


class MonodromyTranslationPlugin(PassManagerStagePlugin):
    """`translation_method="monodromy"`: every two-qubit block goes through `MonodromyPass`.

    What that leaves, such as gates with unbound parameters, goes to Qiskit's translator.

    >>> from qiskit import QuantumCircuit, transpile
    >>> circuit = QuantumCircuit(2)
    >>> _ = circuit.rzz(0.1, 0, 1), circuit.rzz(0.2, 0, 1)
    >>> options = {"basis_gates": ["u", "rxx"], "optimization_level": 0}
    >>> transpile(circuit, translation_method="monodromy", **options).count_ops()["rxx"]
    1
    """

    def pass_manager(
        self, pass_manager_config: PassManagerConfig, optimization_level: int | None = None
    ) -> PassManager:
        """The stage, which is the same at every optimisation level."""
        config = pass_manager_config
        target = config.target
        if target is None or not target.operation_names:
            target = _target_for(config.basis_gates, config.coupling_map)
        basis = list(target.operation_names)
        if not basis:
            return PassManager()
        ours = MonodromyPass(target, approximation_degree=config.approximation_degree)
        unroll = partial(
            passes.HighLevelSynthesis,
            config.hls_config,
            config.coupling_map,
            target,
            use_qubit_indices=True,
            basis_gates=basis,
            equivalence_library=SessionEquivalenceLibrary,
            qubits_initially_zero=config.qubits_initially_zero,
        )
        translator = generate_translation_passmanager(
            target, basis, coupling_map=config.coupling_map
        )
        leftovers = [unroll(), ours, translator.to_flow_controller(), ours]
        return PassManager(
            [
                unroll(min_qubits=3),
                ours,
                passes.GatesInBasis(target=target),
                ConditionalController(leftovers, condition=_has_leftovers),
            ]
        )


def _has_leftovers(properties: Any) -> bool:
    return not properties["all_gates_in_basis"]


class MonodromyOptimizationPlugin(PassManagerStagePlugin):
    """`optimization_method="monodromy"`: improve blocks by their cost, not by their gate count.

    At levels 2 and 3, Qiskit's own stage puts fewer gates in place of cheaper ones. Beside
    `translation_method="monodromy"` this stage has nothing left to do, and keeps that one away.

    >>> from qiskit import QuantumCircuit, transpile
    >>> circuit = QuantumCircuit(2)
    >>> _ = circuit.cx(0, 1), circuit.rz(1.5707963267948966, 1), circuit.cx(0, 1)
    >>> done = transpile(circuit, basis_gates=["u", "cx"], optimization_method="monodromy")
    >>> done.count_ops()["cx"]
    1
    """

    def pass_manager(
        self, pass_manager_config: PassManagerConfig, optimization_level: int | None = None
    ) -> PassManager:
        """The stage, which is empty at level 0."""
        if optimization_level == 0 or pass_manager_config.translation_method == _NAME:
            return PassManager()
        return MonodromyTranslationPlugin().pass_manager(pass_manager_config, optimization_level)
