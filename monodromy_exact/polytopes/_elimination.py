"""Fourier-Motzkin elimination, with the evidence that each step is exact."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from monodromy_exact.polytopes._limits import check_limit
from monodromy_exact.polytopes._lp import Multipliers, System
from monodromy_exact.polytopes._minimal import Reasons, minimal_rows
from monodromy_exact.polytopes._rows import Row, cancel, negated, unit


class Step:
    """`after` is a minimal system for the projection of `before` along `column`.

    With no column, the step only removes redundancy. With one, `before` must be minimal. Rows keep
    their width: an eliminated column holds zeros.
    """

    def __init__(self, before: Sequence[Row], width: int, column: int | None) -> None:
        self.before = before
        self.column = column
        self._width = width
        self._reasons: Reasons = {}
        carried = [(i, row) for i, row in enumerate(before) if column is None or not row[column]]
        self._parents: dict[Row, tuple[int, ...]] = {row: (i,) for i, row in carried}
        for i, j, row in self._needed_pairs():
            self._parents.setdefault(row, (i, j))
        # A facet parallel to the eliminated axis is still a facet of the projection.
        facets = [] if column is None else [row for _, row in carried]
        self.after = minimal_rows(self._parents, width, facets, self._reasons)

    def pairs(self) -> Iterator[tuple[int, int, Row]]:
        """Each lower and upper bound on the eliminated variable, by index, and their sum."""
        lower, upper = _bounds(self.before, self.column)
        return (self._pair(i, j) for i in lower for j in upper)

    @cached_property
    def derivations(self) -> list[Multipliers]:
        """For each row of `after`, its multipliers over `before`."""
        system = System(self.before, self._width)
        return [
            self._from_parents(row) if row in self._parents else _proved(system, row)
            for row in self.after
        ]

    def prove(self, row: Row) -> Multipliers:
        """Multipliers over `after`, which must have a solution, for a row that it implies."""
        reason = self._reasons.get(row, {row: Fraction(1)})
        if all(source in self._index or source == unit(self._width) for source in reason):
            used = [source for source in reason if source in self._index]
            return dict(sorted((self._index[source], reason[source]) for source in used))
        return _proved(self._system, row)

    @cached_property
    def _index(self) -> dict[Row, int]:
        return {row: index for index, row in enumerate(self.after)}

    @cached_property
    def _system(self) -> System:
        return System(self.after, self._width)

    def _pair(self, i: int, j: int) -> tuple[int, int, Row]:
        lower, upper, column = self.before[i], self.before[j], self.column or 0
        return i, j, cancel(upper, upper[column], lower, lower[column])

    def _needed_pairs(self) -> Iterable[tuple[int, int, Row]]:
        """All the pairs; or, if an equality gives the variable, those that substitute it."""
        lower, upper = _bounds(self.before, self.column)
        opposite = {negated(self.before[j]): j for j in upper}
        for i in lower:
            if (j := opposite.get(self.before[i])) is not None:
                return [*(self._pair(i, k) for k in upper), *(self._pair(k, j) for k in lower)]
        check_limit("rows", len(self._parents) + len(lower) * len(upper), "this projection")
        return self.pairs()

    def _from_parents(self, row: Row) -> Multipliers:
        parents = self._parents[row]
        if self.column is None or len(parents) == 1:
            return {parents[0]: Fraction(1)}
        lower, upper = (self.before[index] for index in parents)
        a, b = -upper[self.column], lower[self.column]
        k = next(k for k, entry in enumerate(row) if entry)
        scale = Fraction(row[k], a * lower[k] + b * upper[k])
        return dict(sorted(zip(parents, (a * scale, b * scale), strict=True)))


def _proved(system: System, row: Row) -> Multipliers:
    multipliers = system.prove(row)
    if multipliers is None:
        raise ValueError(f"the system does not imply {row}")
    return multipliers


def _bounds(rows: Sequence[Row], column: int | None) -> tuple[list[int], list[int]]:
    """The indices of the rows that bound a variable below, and of those that bound it above."""
    entries = [] if column is None else list(enumerate(row[column] for row in rows))
    return [i for i, entry in entries if entry > 0], [i for i, entry in entries if entry < 0]


def _next_column(rows: Sequence[Row], columns: Iterable[int]) -> int:
    """A variable that an equality gives, or else the one whose elimination adds fewest rows."""
    present = set(rows)
    equalities = [row for row in rows if negated(row) in present]

    def growth(column: int) -> tuple[bool, int]:
        lower, upper = map(len, _bounds(rows, column))
        return not any(row[column] for row in equalities), lower * upper - lower - upper

    return min(columns, key=growth)


def eliminate(rows: Sequence[Row], width: int, columns: Iterable[int]) -> list[Step]:
    """The steps that project `rows` along `columns`; the last `after` is the projection.

    The first step only removes redundancy. It is the only one if the rows have no solution.
    """
    steps = [Step(rows, width, None)]
    remaining = sorted(columns)
    while remaining and steps[-1].after != [negated(unit(width))]:
        column = _next_column(steps[-1].after, remaining)
        remaining.remove(column)
        steps.append(Step(steps[-1].after, width, column))
    return steps
