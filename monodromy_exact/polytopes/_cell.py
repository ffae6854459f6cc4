"""The double description of a polyhedron, cut by one half-space at a time.

The method is Motzkin's, with the combinatorial test of adjacency of Fukuda and Prodon, *Double
description method revisited*. It converts in both directions, and it carves sets into cells.
"""

from collections.abc import Iterable, Iterator, Sequence

from monodromy_exact._progress import Progress
from monodromy_exact.polytopes._limits import check_limit
from monodromy_exact.polytopes._minimal import Frame
from monodromy_exact.polytopes._rows import (
    Row,
    Span,
    bits,
    cancel,
    dots,
    maximal,
    negated,
    slide,
    take_line,
    transposed,
    unit,
)


class Cell:
    """The cone on which `rows` are non-negative, with its minimal generators. It is never changed.

    The cone is the span of `lines` plus the non-negative combinations of `rays`, and `rank` is its
    dimension. Bit `i` of `masks[k]` says that `rows[i]` vanishes on `rays[k]`. A polyhedron is the
    cone over it, so its vertices are the rays with a positive first entry.
    """

    __slots__ = ("lines", "masks", "rank", "rays", "rows", "width")

    def __init__(
        self,
        rows: Sequence[Row],
        rays: Sequence[Row],
        masks: Sequence[int],
        lines: Sequence[Row],
        rank: int,
        width: int,
    ) -> None:
        self.rows = rows
        self.rays = rays
        self.masks = masks
        self.lines = lines
        self.rank = rank
        self.width = width

    @classmethod
    def space(cls, width: int) -> "Cell":
        """The cone with no rows."""
        return cls((), (), (), [unit(width, column) for column in range(width)], width, width)

    @classmethod
    def from_rows(cls, rows: Iterable[Row], width: int) -> "Cell":
        """The polyhedron on which `rows` hold."""
        cell = cls.space(width).clip(unit(width))
        with Progress("finding vertices") as progress:
            for row in clipping_order(rows):
                cell = cell.clip(row)
                progress.advance(note=f"{len(cell.rays):,} so far")
        return cell

    @classmethod
    def from_generators(cls, generators: Iterable[Row], width: int) -> "Cell":
        """The hull of homogeneous points and directions: the dual of the rows that hold on them."""
        valid = cls.space(width)
        with Progress("finding facets") as progress:
            for generator in clipping_order(generators):
                valid = valid.clip(generator, counted_as="rows")
                progress.advance(note=f"{len(valid.rays):,} so far")
        return valid.dual()

    @property
    def is_empty(self) -> bool:
        """Whether the polyhedron has no point."""
        return not any(ray[0] for ray in self.rays)

    @property
    def is_solid(self) -> bool:
        """Whether the polyhedron has an interior."""
        return self.rank == self.width

    @property
    def is_bounded(self) -> bool:
        """Whether the polyhedron holds no half-line."""
        return self.is_empty or (not self.lines and all(ray[0] for ray in self.rays))

    @property
    def dimension(self) -> int:
        """The dimension of the polyhedron, or -1 if it is empty."""
        return -1 if self.is_empty else self.rank - 1

    def satisfies(self, row: Row) -> bool:
        """Whether `row` holds on the whole cone."""
        return min(dots(row, self.rays), default=0) >= 0 and not (
            self.lines and any(dots(row, self.lines))
        )

    def clip(self, row: Row, *, counted_as: str = "vertices") -> "Cell":
        """The part on which `row` holds. `counted_as` names the limit on its rays."""
        if self.lines and (halves := self._split_line(row)):
            return halves[0]
        values = dots(row, self.rays)
        if min(values, default=0) >= 0:
            return self
        if max(values) <= 0:
            return self._face(row, values)
        return self._side(row, values, self._crossings(values, counted_as))

    def clip_all(self, rows: Iterable[Row]) -> "Cell":
        """The part on which all of `rows` hold."""
        cell = self
        for row in rows:
            cell = cell.clip(row)
        return cell

    def split(self, row: Row) -> tuple["Cell | None", "Cell | None"]:
        """The part on which `row` holds, and the closure of the rest.

        A part is None unless it has the dimension of the whole.
        """
        if self.lines and (halves := self._split_line(row)):
            return halves
        values = dots(row, self.rays)
        if min(values, default=0) >= 0:
            return self, None
        if max(values) <= 0:
            return None, self
        crossings = self._crossings(values, "vertices")
        opposite = self._side(negated(row), [-value for value in values], crossings)
        return self._side(row, values, crossings), opposite

    def carve(self, rows: Iterable[Row]) -> tuple["Cell | None", list["Cell"]]:
        """The part on which all of `rows` hold, and the rest as cells with disjoint interiors.

        If that part has a lower dimension than this cell, the answer is `(None, [self])`.
        """
        cutting = []
        for row in rows:  # most cells miss most regions, and one row usually shows it
            values = dots(row, self.rays)
            if self.lines and any(dots(row, self.lines)):
                cutting.append(row)
            elif min(values, default=0) < 0:
                if max(values) <= 0:
                    return None, [self]
                cutting.append(row)
        inside, rest = self, []
        for row in cutting:
            kept, beyond = inside.split(row)
            if kept is None:
                return None, [self]
            inside = kept
            if beyond is not None:
                rest.append(beyond)
        return inside, rest

    def incidence(self) -> list[int]:
        """For each row, the set of the rays on which it vanishes."""
        return transposed(self.masks, len(self.rows))

    def dual(self) -> "Cell":
        """The cone of the rows that hold on this one, read off the incidences."""
        every_ray = (1 << len(self.rays)) - 1
        incidence = self.incidence()
        pairs = list(zip(incidence, self.rows, strict=True))
        equalities = Span(row for mask, row in pairs if mask == every_ray).basis
        row_on = {mask: row for mask, row in pairs if mask != every_ray}
        facets = maximal(row_on)
        rows = [*self.rays, *self.lines, *map(negated, self.lines)]
        on_lines = (1 << len(rows)) - 1 - every_ray
        rays, masks = [row_on[mask] for mask in facets], [mask | on_lines for mask in facets]
        return Cell(rows, rays, masks, equalities, self.width - len(self.lines), self.width)

    def frame(self) -> Frame:
        """The generators in canonical form."""
        lines = Span(self.lines)
        return Frame(lines.basis, sorted(map(lines.reduce, self.rays)))

    def _split_line(self, row: Row) -> tuple["Cell", "Cell"] | None:
        """Both sides of `row`, if it crosses a line; each keeps half of that line as a ray."""
        taken = take_line(self.lines, row)
        if taken is None:
            return None
        ray, lines = taken
        bit = 1 << len(self.rows)
        rays = slide(self.rays, ray, row)
        masks = [*(mask | bit for mask in self.masks), bit - 1]
        shared = masks, lines, self.rank, self.width
        return (
            Cell([*self.rows, row], [*rays, ray], *shared),
            Cell([*self.rows, negated(row)], [*rays, negated(ray)], *shared),
        )

    def _face(self, row: Row, values: Sequence[int]) -> "Cell":
        """The face on which `row` vanishes, when it is positive nowhere."""
        face = self._side(row, values, ([], []))
        face.rank = len(self.lines) + _height(face.masks)
        return face

    def _side(
        self, row: Row, values: Sequence[int], crossings: tuple[list[Row], list[int]]
    ) -> "Cell":
        bit = 1 << len(self.rows)
        rays, masks = [], []
        for ray, mask, value in zip(self.rays, self.masks, values, strict=True):
            if value >= 0:
                rays.append(ray)
                masks.append(mask if value else mask | bit)
        rays += crossings[0]
        masks += crossings[1]
        return Cell([*self.rows, row], rays, masks, self.lines, self.rank, self.width)

    def _crossings(self, values: Sequence[int], counted_as: str) -> tuple[list[Row], list[int]]:
        """Where the edges cross the hyperplane with these values on the rays, and their masks."""
        rays, masks, bit = self.rays, self.masks, 1 << len(self.rows)
        above = [k for k, value in enumerate(values) if value > 0]
        below = [k for k, value in enumerate(values) if value < 0]
        edges: Iterable[tuple[int, int]]
        if self.rank == self.width == 4 and not self.lines:
            # No two rows of a solid cell are one plane, so any two planes meet in an edge at most.
            edges = [(i, j) for j in below for i in above if (masks[i] & masks[j]).bit_count() > 1]
        else:
            edges = self._edges(above, below, counted_as)
        points, point_masks = [], []
        for i, j in edges:
            points.append(cancel(rays[j], values[j], rays[i], values[i]))
            point_masks.append(masks[i] & masks[j] | bit)
        check_limit(counted_as, len(rays) - len(below) + len(points))
        return points, point_masks

    def _edges(
        self, above: Sequence[int], below: Sequence[int], counted_as: str
    ) -> Iterator[tuple[int, int]]:
        """The adjacent pairs of rays: those whose common rows vanish on no third ray."""
        masks, incidence = self.masks, self.incidence()
        needed = self.width - len(self.lines) - 2  # an edge lies on at least this many rows
        every_ray = (1 << len(masks)) - 1
        candidates = sum(1 << i for i in above)
        count = len(masks) - len(below)
        for j in below:
            tight = [incidence[row] for row in bits(masks[j])]
            spare = len(tight) - needed
            for i in bits(_in_all_but(tight, spare, candidates)):
                if spare > 1:  # else the rows at j are independent, and counting them is enough
                    face, bit = every_ray, 1 << i
                    for on_row in tight:
                        if on_row & bit:
                            face &= on_row
                    if face.bit_count() > 2:
                        continue
                count += 1
                yield i, j
            check_limit(counted_as, count)


def _in_all_but(sets: Sequence[int], spare: int, candidates: int) -> int:
    """The candidates that are missing from at most `spare` of the bit sets."""
    missing_at_most = [candidates] * (spare + 1)
    for members in sets:
        for misses in range(spare, 0, -1):
            missing_at_most[misses] &= members
            missing_at_most[misses] |= missing_at_most[misses - 1]
        missing_at_most[0] &= members
    return missing_at_most[spare]


def _height(masks: Sequence[int]) -> int:
    """The dimension of the pointed cone whose rays have these masks: a longest chain of faces."""
    height, face = 0, -1
    while outside := [mask & face for mask in masks if mask & face != face]:
        face = max(outside, key=int.bit_count)
        height += 1
    return height


def clipping_order(rows: Iterable[Row]) -> list[Row]:
    """Equalities first, then lexicographic order, which keeps the intermediate cones small."""
    present = set(rows)

    def key(row: Row) -> tuple[bool, Row]:
        opposite = negated(row)
        return (False, max(row, opposite)) if opposite in present else (True, row)

    return sorted(sorted(present), key=key)
