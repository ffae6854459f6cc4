"""The rules about points: combine, split and eliminate. Each returns only if its proof is sound."""

from collections.abc import Iterable, Iterator, Sequence

from proofs.checker._rows import Row, primitive, projection
from proofs.checker._steps import MAX_ROWS, Steps


def combine(rows: Sequence[Row], terms: list[str], steps: Steps) -> None:
    """No point meets `rows`: positive multiples of them add up to `-1 >= 0` or to `0 > 0`."""
    steps.require(len(terms) > 0, "no rows are combined")
    multiples, strict = [], False
    for term in terms:
        position, _, multiple = term.partition(":")
        (index,), factor = steps.indices([position], len(rows)), steps.natural(multiple)
        steps.require(factor > 0, "a multiplier is zero")
        multiples.append([factor * entry for entry in rows[index].entries])
        strict = strict or rows[index].strict
    constant, *coefficients = map(sum, zip(*multiples, strict=True))
    steps.require(not any(coefficients), "the variables do not cancel")
    steps.require(constant <= 0 if strict else constant < 0, "the sum is no contradiction")


def refute(rows: Sequence[Row], steps: Steps) -> None:
    """No point meets `rows`, by the next step."""
    combine(rows, steps.take("combine")[1], steps)


def entail(rows: Sequence[Row], goals: Iterable[Row], steps: Steps) -> None:
    """Every goal follows from `rows`: it has been seen before, or its negation is refuted."""
    known = set(rows)
    for goal in goals:
        if goal not in known:
            refute([*rows, goal.negation()], steps)
            known.add(goal)


def cases(
    cell: list[Row], steps: Steps, rules: Sequence[str], hidden: range, measured: range = range(0)
) -> Iterator[tuple[list[Row], str, list[str]]]:
    """Split `cell`, and yield each part that is not refuted, with the step that deals with it.

    The hyperplanes have no `hidden` column. The parts are disjoint, and they cover the cell, but
    for the hyperplanes that have a `measured` column, and so no volume.
    """
    pending = [cell]
    while pending:
        part = pending.pop()
        rule, words = steps.take("split", "combine", *rules)
        if rule == "split":
            steps.require(len(part) < MAX_ROWS, f"a case has over {MAX_ROWS} rows")
            row = primitive([*steps.rationals(words, hidden.start), *[0] * len(hidden)])
            pending.append([*part, row.negation()])
            pending.append([*part, Row(row.entries, strict=row.uses(measured))])
        elif rule == "combine":
            combine(part, words, steps)
        else:
            yield part, rule, words


def shadow(rows: list[Row], hidden: range, steps: Steps) -> list[Row]:
    """Rows without the `hidden` columns, the last ones, each point of which lifts to `rows`.

    Each stage states a system, which must entail the one before (restate), or its projection
    along a column (eliminate).
    """
    width = hidden.stop
    while any(row.uses(hidden) for row in rows):
        rule, words = steps.take("restate", "eliminate")
        goals: Iterable[Row] = rows
        if rule == "eliminate":
            column, count = steps.indices(words, width, MAX_ROWS)
            steps.require(column in hidden, "only a hidden variable can be eliminated")
            goals = projection(rows, column)
        else:
            (count,) = steps.indices(words, MAX_ROWS)
        stated = (steps.take(">=", ">") for _ in range(count))
        rows = [primitive(steps.rationals(words, width), sign == ">") for sign, words in stated]
        entail(rows, goals, steps)
    return rows
