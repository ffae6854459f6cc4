"""The options that several commands share."""

import argparse
from collections.abc import Sequence

from monodromy_exact.alcove._names import split_names
from monodromy_exact.errors import InputError
from monodromy_exact.gatesets import AffineCost, GateSet
from monodromy_exact.gatesets._files import Price, read_prices
from monodromy_exact.gatesets._search import MAX_DEPTH, MAX_WORDS

GATES_HELP = (
    "gates such as cx,cx^1/2 or 'rzz(0..pi/2)', each with an optional =COST; "
    "or a .toml or .json file"
)


def add_cost(parser: argparse.ArgumentParser) -> None:
    """Add `--cost`."""
    parser.add_argument(
        "--cost",
        type=parse_cost,
        metavar="MODEL",
        help="'count' (the default), or affine:SLOPE,OFFSET for OFFSET + SLOPE × strength",
    )


def parse_cost(text: str) -> AffineCost:
    """The cost model that `--cost` names."""
    model, _, numbers = text.strip().lower().partition(":")
    if model == "count" and not numbers:
        return AffineCost(0, 1)
    try:
        if model == "affine" and numbers.count(",") == 1:
            return AffineCost(*numbers.split(","))
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from error
    raise argparse.ArgumentTypeError(f"{text!r} is neither count nor affine:SLOPE,OFFSET")


def add_limits(parser: argparse.ArgumentParser) -> None:
    """Add `--max-depth` and `--max-words`."""
    parser.add_argument(
        "--max-depth",
        type=int,
        default=MAX_DEPTH,
        metavar="N",
        help="refuse a set that needs longer words (default %(default)s)",
    )
    parser.add_argument(
        "--max-words",
        type=int,
        default=MAX_WORDS,
        metavar="N",
        help="refuse a set that needs more words to be tried (default %(default)s)",
    )


def add_synthesis_options(parser: argparse.ArgumentParser) -> None:
    """Add `--gates`, `--cost`, `--approximate`, `--mirror` and the limits."""
    parser.add_argument("--gates", required=True, action="append", help=GATES_HELP)
    add_cost(parser)
    parser.add_argument(
        "--approximate",
        action="store_true",
        help="take the costs as infidelities, and minimise the cost plus the error of synthesis",
    )
    parser.add_argument(
        "--mirror", action="store_true", help="let qubits change places where that is cheaper"
    )
    add_limits(parser)


def gate_set_from(words: Sequence[str], cost: AffineCost | None) -> GateSet:
    """The gate set that command-line words describe; `cost` prices gates with no cost of their own.

    A word is a list of gates, or the path of a gate-set file.
    """
    prices: dict[object, Price] = {}
    for word in words:
        if word.lower().endswith((".toml", ".json")):
            prices.update(read_prices(word, cost).items())
            continue
        for name, given, price in (entry.partition("=") for entry in split_names(word)):
            prices[name] = price if given else cost or 1
    return GateSet(prices)


def synthesis_gate_set(arguments: argparse.Namespace) -> GateSet:
    """The gate set for the options of `add_synthesis_options`."""
    gates = gate_set_from(arguments.gates, arguments.cost)
    floors = [*gates.costs, *(model.as_fractions()[1] for model in gates.family_costs)]
    if arguments.approximate and min(floors) >= 1:
        raise InputError(
            "--approximate takes costs as infidelities, and at a cost of 1 no gate is worth using; "
            "give costs such as --cost affine:5.76e-3,1.909e-3"
        )
    return gates
