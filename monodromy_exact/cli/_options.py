"""The options that several commands share."""

import argparse
from collections.abc import Sequence

from monodromy_exact.alcove._names import split_names
from monodromy_exact.errors import InputError
from monodromy_exact.gatesets import AffineCost, GateSet

GATES_HELP = "gates such as cx,cx^1/2 or 'rzz(0..pi/2)', each with an optional =COST"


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


def gate_set_from(words: Sequence[str], cost: AffineCost | None) -> GateSet:
    """The gate set that command-line words describe; `cost` prices those with no `=COST`."""
    entries = [entry.partition("=") for word in words for entry in split_names(word)]
    return GateSet({name: price if given else cost or 1 for name, given, price in entries})
