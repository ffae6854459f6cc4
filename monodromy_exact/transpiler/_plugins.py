"""The entry points through which `transpile` finds the synthesizer, each named "monodromy"."""

import inspect
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from functools import cache, lru_cache, partial
from typing import Any

from qiskit.circuit import SessionEquivalenceLibrary
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.dagcircuit import DAGCircuit
from qiskit.passmanager import BaseController
from qiskit.transpiler import (
    CouplingMap,
    PassManager,
    PassManagerConfig,
    Target,
    TransformationPass,
    passes,
)
from qiskit.transpiler.passes.synthesis.plugin import UnitarySynthesisPlugin
from qiskit.transpiler.preset_passmanagers import generate_translation_passmanager
from qiskit.transpiler.preset_passmanagers.plugin import PassManagerStagePlugin

from monodromy_exact._arrays import ComplexArray
from monodromy_exact.transpiler._pass import MonodromyPass
from monodromy_exact.transpiler._settings import Settings

_NAME = "monodromy"


class MonodromySynthesisPlugin(UnitarySynthesisPlugin):
    """`unitary_synthesis_method="monodromy"`: the cheapest circuit for each two-qubit unitary.

    It reads the edge's gates, directions, errors and angle bounds from the `Target`, or else takes
    `basis_gates`. `unitary_synthesis_plugin_config` may set the `approximation_degree`, `max_depth`
    and `max_words` of `MonodromyPass`.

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
        # Qiskit makes every plugin as soon as any is named, from the pass that names it.
        if _is_ours(_caller(passes.UnitarySynthesis)):
            _supply_angle_wrappers()

    def run(self, unitary: ComplexArray, **options: Any) -> DAGCircuit | None:
        """The circuit for `unitary`, or None if its qubits have no entangler."""
        from monodromy_exact.transpiler._edges import synthesize_on_edge

        # Qiskit hands the approximation degree to its own plugin alone.
        degree = getattr(_caller(passes.UnitarySynthesis), "_approximation_degree", 1.0)
        settings = Settings.from_config(options.get("config"), degree)
        coupling_map, qubits = options.get("coupling_map") or (None, (0, 1))
        target = options.get("target")
        if target is None:
            target = _target_for(options.get("basis_gates"), coupling_map)
        return synthesize_on_edge(unitary, target, qubits, settings)


def _callers(kind: type) -> Iterator[Any]:
    """The objects of a class whose methods have led to this call, the innermost first."""
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_code.co_varnames[:1] == ("self",):
            owner = frame.f_locals.get("self")
            if isinstance(owner, kind):
                yield owner
        frame = frame.f_back


def _caller(kind: type) -> Any:
    return next(_callers(kind), None)


def _is_ours(task: object) -> bool:
    return isinstance(task, passes.UnitarySynthesis) and task.method == _NAME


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
    """The registry is global, so this answers only in a pass manager that has named the plugin."""
    wrapping = _caller(passes.WrapAngles)
    tasks = (task for flow in _callers(BaseController) for task in getattr(flow, "tasks", ()))
    ours = next(filter(_is_ours, tasks), None)
    if wrapping is not None and ours is not None:
        from monodromy_exact.transpiler._edges import synthesize_on_edge

        matrix = type(get_standard_gate_name_mapping()[name])(*angles).to_matrix()
        if (dag := synthesize_on_edge(matrix, wrapping.target, qubits, Settings())) is not None:
            return dag
    raise KeyError(f"Name '{name}' not in WrapAngleRegistry")  # as if it were not


def _target_for(basis_gates: Any, coupling_map: Any) -> Target:
    """The target with those of `basis_gates` whose names tell what they are."""
    edges = None if coupling_map is None else tuple(coupling_map.get_edges())
    return _cached_target(frozenset(basis_gates or ()), edges)


@lru_cache(maxsize=1)
def _cached_target(names: frozenset[str], edges: tuple[tuple[int, int], ...] | None) -> Target:
    standard = sorted(names & get_standard_gate_name_mapping().keys())
    return Target.from_configuration(standard, coupling_map=CouplingMap(edges) if edges else None)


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
        return PassManager([_Translation(target, config)] if target.operation_names else [])


class _Translation(TransformationPass):
    """`MonodromyPass` with Qiskit's passes around it, which are made only if they are needed.

    Making them takes longer than rewriting a circuit of a few hundred blocks.
    """

    def __init__(self, target: Target, config: PassManagerConfig):
        super().__init__()
        self._target = target
        self._config = config
        is_for_us = config.unitary_synthesis_method in ("default", _NAME)
        options = config.unitary_synthesis_plugin_config if is_for_us else None
        settings = Settings.from_config(options, config.approximation_degree)
        self._ours = MonodromyPass(target, **asdict(settings))

    def run(self, dag: DAGCircuit) -> DAGCircuit:
        if dag.multi_qubit_ops() or dag.control_flow_op_nodes():
            dag = self._unroll(min_qubits=3).run(dag)
        dag = self._ours.run(dag)
        check = passes.GatesInBasis(target=self._target)
        check.run(dag)
        if check.property_set["all_gates_in_basis"]:
            return dag
        basis, coupling_map = list(self._target.operation_names), self._config.coupling_map
        translator = generate_translation_passmanager(
            self._target, basis, coupling_map=coupling_map
        )
        rest = PassManager([self._unroll(), self._ours, translator.to_flow_controller()])
        return self._ours.run(circuit_to_dag(rest.run(dag_to_circuit(dag))))

    def _unroll(self, min_qubits: int = 0) -> Any:
        return passes.HighLevelSynthesis(
            self._config.hls_config,
            self._config.coupling_map,
            self._target,
            use_qubit_indices=True,
            equivalence_library=SessionEquivalenceLibrary,
            basis_gates=list(self._target.operation_names),
            min_qubits=min_qubits,
            qubits_initially_zero=self._config.qubits_initially_zero,
        )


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
