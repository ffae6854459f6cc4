"""Choose one fixed angle for each * or range, so that the expected cost of a two-qubit operation
is least, and give the nearby simple fractions with their cost. List a family twice for two gates.
"""

import argparse

from monodromy_exact._files import format_document
from monodromy_exact.cli._design import add_design_options, read_design
from monodromy_exact.design import GateSetChoice
from monodromy_exact.design._objective import SAMPLES
from monodromy_exact.design._optimize import cost_text, optimize

EXAMPLE = "cx 'rxx(*)' --cost affine:5.76e-3,1.909e-3"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    add_design_options(parser, SAMPLES)
    parser.add_argument(
        "--max-words",
        type=int,
        metavar="N",
        help="pass over sets that need more words to be tried (default: chosen from the gates)",
    )


def run(arguments: argparse.Namespace) -> None:
    """Print the best gate set."""
    template, objective = read_design(arguments)
    best = optimize(template, objective, arguments.max_words)
    if arguments.json:
        simple = None if best.simple is None else _fields(best.simple)
        print(format_document("optimize-report", 1, {**_fields(best), "simple": simple}), end="")
        return
    print(f"{template} ({objective})")
    print(f"\nbest: expected cost {cost_text(best.expected_cost)}\n{_gate_lines(best)}")
    if best.simple is not None and best.simple.angles != best.angles:
        cost = best.simple.expected_cost
        excess = f" ({cost / best.expected_cost - 1:+.2%})" if best.expected_cost else ""
        print(f"\nsimple: expected cost {cost_text(cost)}{excess}\n{_gate_lines(best.simple)}")


def _gate_lines(choice: GateSetChoice) -> str:
    gates, costs = choice.gate_set.gates, choice.gate_set.costs
    width = max(len(gate.name) for gate in gates)
    return "\n".join(
        f"  {gate.name:{width}}  strength {float(gate.strength):.5f}  cost {float(cost):.6g}"
        for gate, cost in zip(gates, costs, strict=True)
    )


def _fields(choice: GateSetChoice) -> dict[str, object]:
    gates = choice.gate_set.gates
    return {
        "gates": [gate.name for gate in gates],
        "strengths": [float(gate.strength) for gate in gates],
        "costs": list(map(float, choice.gate_set.costs)),
        "angles": choice.angles,
        "expected_cost": choice.expected_cost,
        "error": choice.expected_cost.error,
    }
