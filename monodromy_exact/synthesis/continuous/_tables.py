"""A gate set with families, as arrays: its affine pieces, and every word that can be the best."""

import functools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from monodromy_exact._arrays import ComplexArray, FloatArray, IntArray
from monodromy_exact.alcove import _horn
from monodromy_exact.alcove._classes import HALF, IDENTITY, QUARTER, SWAP, Point, fold, strength
from monodromy_exact.alcove._pieces import Piece, family_pieces
from monodromy_exact.errors import LimitError
from monodromy_exact.gatesets import GateSet
from monodromy_exact.gatesets._search import MAX_DEPTH, MAX_WORDS
from monodromy_exact.gatesets._words import useful_words
from monodromy_exact.synthesis.continuous._members import MAX_ANGLES, matrix_terms
from monodromy_exact.synthesis.general import rule_table

# The forms of a piece: its 14 sums δ_K, the cost of a gate, and then the rows that bound it.
COST = len(_horn.SUBSETS)
FIRST_ROW = COST + 1

# The columns of a word: the 14 bounds of its fixed gates, five figures, and then 14 bounds that
# its region meets whatever the angles.
FIXED_COST, LEAST_COST, LEAST_STRENGTH, LEAST_SLOPE, LENGTH, ENVELOPE = range(COST, COST + 6)

_TWIRL = 4
"""So many equal gates do all that the same interaction can do when it is cut finer: conjugating
them by 1, XX, YY and ZZ averages any interaction to its canonical part."""

_DOMAINS = (
    (IDENTITY, (HALF, 0, 0), (QUARTER, QUARTER, 0), SWAP),
    (IDENTITY, (QUARTER, 0, 0), (QUARTER, QUARTER, -QUARTER), SWAP),
)
"""The vertices of two simplices that each hold every class."""


class FamilyTables(NamedTuple):
    """What the kernels know of a gate set. A *slot* is a fixed gate or a piece of a family.

    Attributes:
        rules: `rule_table()`.
        slots: (slots, 3). Its position among (*gates, *families), its number of angles (0 for a
            fixed gate), and its number of forms.
        forms: (slots, forms, 4). Affine forms in the angles, which are in units of π.
        limits: (members, 3, 2). The least and greatest value of each angle, in radians.
        words: (words, 33), by least cost and then by length.
        counts: (words, slots). How often a word uses each slot.
        terms: (members, 10, 4, 4), and
        frequencies: (members, 3), as `matrix_terms` gives them.
        steepest: The greatest slope of a cost.
        max_length: The most gates in a word.
        max_angles: The most angles to choose for a word.
        all_xx: Whether every gate has a2 = a3 = 0.
    """

    rules: IntArray
    slots: IntArray
    forms: FloatArray
    limits: FloatArray
    words: FloatArray
    counts: IntArray
    terms: ComplexArray
    frequencies: FloatArray
    steepest: float
    max_length: int
    max_angles: int
    all_xx: bool


class PricedPiece(NamedTuple):
    """A piece of the family at position `member` among (*gates, *families), with its cost."""

    member: int
    piece: Piece
    slope: Fraction
    offset: Fraction

    @property
    def corners(self) -> tuple[Point, ...]:
        """The classes at its vertices."""
        return _corners(self.piece)

    @property
    def cost_form(self) -> list[Fraction]:
        """The cost of a gate, as an affine form in its angles."""
        constant, *linear = (self.slope * c for c in self.piece.strength)
        return [self.offset + constant, *linear]

    def cost(self, point: Point) -> Fraction:
        """The cost of its gate at a point."""
        return self.offset + self.slope * strength(point)


class _Part(NamedTuple):
    """Some gates: how many of each slot, and lower bounds over all their angles."""

    counts: tuple[int, ...]
    cost: Fraction
    strength: float
    bounds: tuple[float, ...]
    slope: float = math.inf


def priced_pieces(gate_set: GateSet) -> list[PricedPiece]:
    """The pieces of all the families."""
    families = zip(gate_set.families, gate_set.family_costs, strict=True)
    return [
        PricedPiece(member, piece, *model.as_fractions())
        for member, (family, model) in enumerate(families, len(gate_set.gates))
        for piece in family_pieces(family)
    ]


def family_tables(
    gate_set: GateSet, *, max_depth: int = MAX_DEPTH, max_words: int = MAX_WORDS
) -> FamilyTables:
    """The tables of a gate set that has at least one family."""
    pieces, fixed = priced_pieces(gate_set), len(gate_set.gates)
    words, counts = _candidates(gate_set, pieces, max_depth, max_words)
    piece_forms = [_forms(priced) for priced in pieces]
    forms = np.zeros((fixed + len(pieces), max(map(len, piece_forms)), 1 + MAX_ANGLES))
    slots = np.array([(member, 0, 0) for member in range(len(forms))], dtype=np.int64)
    for slot, (priced, own) in enumerate(zip(pieces, piece_forms, strict=True), fixed):
        forms[slot, : len(own), : own.shape[1]] = own
        slots[slot] = priced.member, own.shape[1] - 1, len(own)
    limits = np.zeros((fixed + len(gate_set.families), MAX_ANGLES, 2))
    for member, family in enumerate(gate_set.families, fixed):
        limits[member, : len(family.ranges)] = [[a.radians for a in ab] for ab in family._limits]
    terms, frequencies = zip(*map(matrix_terms, gate_set.gates + gate_set.families), strict=True)
    classes = [g.coordinates for g in gate_set.gates] + [a for p in pieces for a in p.corners]
    return FamilyTables(
        rule_table(),
        slots,
        forms,
        limits,
        words,
        counts,
        np.array(terms),
        np.array(frequencies),
        steepest=float(max(priced.slope for priced in pieces)),
        max_length=int(words[:, LENGTH].max()),
        max_angles=int(((counts > 0) @ slots[:, 1]).max()),
        all_xx=not any(a2 for _, a2, _ in classes),
    )


def _forms(priced: PricedPiece) -> FloatArray:
    sums = np.array(_horn.NORMALS) @ np.array(priced.piece.coordinates, dtype=float)
    largest = [max(map(abs, row[1:])) for row in priced.piece.rows]
    rows = [[c / s for c in row] for row, s in zip(priced.piece.rows, largest, strict=True) if s]
    return np.array([*sums, priced.cost_form, *rows], dtype=float)


@functools.lru_cache(maxsize=1024)
def _corners(piece: Piece) -> tuple[Point, ...]:
    def value(form: Sequence[Fraction], angles: Sequence[Fraction]) -> Fraction:
        return sum((c * angle for c, angle in zip(form[1:], angles, strict=True)), form[0])

    x, y, z = piece.coordinates
    return tuple((value(x, v), value(y, v), value(z, v)) for v in piece.vertices)


def _candidates(
    gate_set: GateSet, pieces: list[PricedPiece], max_depth: int, max_words: int
) -> tuple[FloatArray, IntArray]:
    """The arrays `words` and `counts`: all that cost no more than some word that reaches all."""
    budget, depth = _universal_word(gate_set, pieces, max_depth)
    caps: dict[int, int] = {}
    for priced in pieces:
        cap = min(_most_gates(priced, budget, depth), max_depth)
        caps[priced.member] = max(cap, caps.get(priced.member, 0))
    found = []
    for start in _fixed_words(gate_set, max_depth, max_words):
        for part in _extensions(start, pieces, caps, budget):
            slope = part.slope if part.slope < math.inf else 0.0
            figures = (start.cost, part.cost, part.strength, slope, sum(part.counts))
            columns = (*start.bounds, *figures, *part.bounds)
            found.append(((part.cost, sum(part.counts)), columns, part.counts))
            if len(found) > max_words:
                raise LimitError(
                    f"more than {max_words:,} words of {gate_set} can be the cheapest; raise "
                    "`max_words`, widen the ranges, or add an offset to the costs"
                )
    _, words, counts = zip(*sorted(found, key=lambda entry: entry[0]), strict=True)
    return np.array(words, dtype=float), np.array(counts, dtype=np.int64)


def _universal_word(
    gate_set: GateSet, pieces: list[PricedPiece], max_depth: int
) -> tuple[Fraction, int]:
    """The cost and length of a cheap word, of one gate repeated, that reaches every class."""
    options = [(g.coordinates, c) for g, c in zip(gate_set.gates, gate_set.costs, strict=True)]
    for priced in pieces:
        a1, a2, a3 = (sum(axis) / len(axis) for axis in zip(*priced.corners, strict=True))
        options += [(point, priced.cost(point)) for point in (*priced.corners, (a1, a2, a3))]
    depths = [(_covering_depth(point, max_depth), cost) for point, cost in options]
    if not any(depth for depth, _ in depths):
        raise LimitError(
            f"the gates of {gate_set} are so weak that some targets need more than {max_depth:,} "
            "of them; raise `max_depth`, or add a stronger gate"
        )
    return min((depth * cost, depth) for depth, cost in depths if depth)


@functools.lru_cache(maxsize=1024)
def _covering_depth(point: Point, max_depth: int) -> int | None:
    """A number of gates of one class that reach every class, or None if `max_depth` do not."""
    if strength(point) * max_depth < strength(SWAP) or point == SWAP:
        return None
    unit = 4 * math.lcm(*(a.denominator for a in point))
    gate, bounds = _horn.sums([int(a * unit) for a in point]), _horn.sums((0, 0, 0))
    needs = [
        [
            min(sums)
            for sums in zip(*(_horn.sums([int(a * unit) for a in v]) for v in domain), strict=True)
        ]
        for domain in _DOMAINS
    ]
    for depth in range(1, max_depth + 1):
        bounds = _horn.append(bounds, gate, unit)
        for lift in (bounds, _horn.rho_bounds(bounds, unit)):
            if any(all(map(int.__le__, lift, need)) for need in needs):
                return depth
    return None


def _most_gates(priced: PricedPiece, budget: Fraction, depth: int) -> int:
    """How many gates of a piece a word can need, given a word of `depth` gates for any target.

    The budget alone is no limit where gates can be all but free. But weak gates beyond `_TWIRL` do
    nothing that fewer and stronger ones in the same direction would not, so only the corners
    that are the strongest in their direction count.
    """

    def is_outermost(a: Point) -> bool:
        return not any(
            b[0] > a[0] and all(x * b[0] == y * a[0] for x, y in zip(a, b, strict=True))
            for b in corners
        )

    corners = [a if a[0] <= QUARTER else _horn.rho(a) for a in priced.corners]
    least = min(priced.cost(fold(a)) for a in corners if is_outermost(a))
    return max(math.ceil(budget / least), _TWIRL) if least else depth


def _fixed_words(gate_set: GateSet, max_depth: int, max_words: int) -> Iterator[_Part]:
    """The words of fixed gates that are the best for some class.

    No others can be part of a best word, since a useful word could take their place.
    """
    gates, costs = gate_set.gates, gate_set.costs
    if {gate.coordinates for gate in gates} <= {IDENTITY, SWAP}:
        spellings = [(), *((k,) for k, gate in enumerate(gates) if gate.coordinates == SWAP)]
        words = [(s, _horn.word_bounds(gates[k].coordinates for k in s)) for s in spellings]
    else:
        alone = GateSet(dict(zip(gates, costs, strict=True)))
        useful = useful_words(alone, max_depth=max_depth, max_words=max_words)
        words = [(word.indices, word.bounds) for word in useful]
    for spelling, bounds in words:
        counts = tuple(map(spelling.count, range(len(gates))))
        total = float(sum(n * gate.strength for n, gate in zip(counts, gates, strict=True)))
        cost = sum((n * c for n, c in zip(counts, costs, strict=True)), Fraction(0))
        yield _Part(counts, cost, total, tuple(map(float, bounds)))


def _extensions(
    part: _Part, pieces: list[PricedPiece], caps: dict[int, int], budget: Fraction
) -> Iterator[_Part]:
    """All the ways to add gates of these pieces within the budget, and each family's cap."""
    if not pieces:
        yield part
        return
    priced, *others = pieces
    weakest, least_sums = _least_figures(priced.piece)
    least_cost = priced.offset + priced.slope * weakest
    part = part._replace(counts=(*part.counts, 0))
    for count in range(caps[priced.member] + 1):
        if part.cost > budget:
            return
        left = caps | {priced.member: caps[priced.member] - count}
        yield from _extensions(part, others, left, budget)
        part = _Part(
            (*part.counts[:-1], count + 1),
            part.cost + least_cost,
            part.strength + float(weakest),
            _horn.append(part.bounds, least_sums),
            min(part.slope, float(priced.slope)),
        )


@functools.lru_cache(maxsize=1024)
def _least_figures(piece: Piece) -> tuple[Fraction, tuple[float, ...]]:
    """The least strength on a piece, and the least of each of the 14 sums."""
    sums = zip(*map(_horn.sums, _corners(piece)), strict=True)
    return min(map(strength, _corners(piece))), tuple(float(min(values)) for values in sums)
