"""Best-first search over structures: Algorithm 2 of Davis et al., with the root tested too.

It departs from the paper in two ways, both because the distance has long plateaus, on which A*
turns breadth-first. Only a few nodes of each depth are expanded, which keeps the work polynomial
in the depth. And each depth also gets the structure that sweeps over all edges in turn: it has
no idle parameters, so it leaves a plateau on which the best nodes only repeat gates that cancel.
"""

import heapq
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator

from monodromy_exact.search._ansatz import Draft
from monodromy_exact.search._fitting import Fit, Fitter
from monodromy_exact.search._limits import LimitReached, SearchLimits
from monodromy_exact.search._strategies import Strategy
from monodromy_exact.search._structures import Structure


class Tree:
    """The root has local gates only, and a child has one layer more than its parent."""

    def __init__(self, fitter: Fitter, strategy: Strategy, limits: SearchLimits):
        self._fitter = fitter
        self._ansatz = fitter.ansatz
        self._space = fitter.ansatz.space
        self._strategy = strategy
        self._limits = limits
        self._seen: set[Hashable] = set()
        self._queue: list[tuple[float, float, int]] = []
        self._expanded: Counter[int] = Counter()
        self.nodes: list[Fit] = []

    def search(self) -> Fit | None:
        """The first exact fit, or None if the limit on depth leaves nothing to expand."""
        fits: Iterable[Fit] = [self._fitter.root]
        while True:
            for fit in fits:
                if fit.exact:
                    return fit
                self._push(fit)
            if not (parents := self._pop()):
                return None
            fits = map(self._instantiate, self._new_children(parents))

    def _push(self, fit: Fit) -> None:
        cost, depth = self._space.price(fit.draft.structure)
        priority = self._strategy.per_cost * cost + self._strategy.per_distance * fit.distance
        if depth < self._limits.depth:
            heapq.heappush(self._queue, (priority, fit.distance, len(self.nodes)))
        self.nodes.append(fit)
        if len(self.nodes) >= self._limits.nodes:
            raise LimitReached("nodes", self._limits.nodes)

    def _pop(self) -> list[Draft]:
        parents: list[Draft] = []
        while self._queue and len(parents) < self._strategy.at_once:
            draft = self.nodes[heapq.heappop(self._queue)[-1]].draft
            self._expanded[len(draft.structure)] += 1
            if self._expanded[len(draft.structure)] <= self._strategy.width:
                parents.append(draft)
        return parents

    def _new_children(self, parents: list[Draft]) -> Iterator[Draft]:
        """Each child starts from its parent's gates."""
        for parent in parents:
            depth = len(parent.structure)
            for index in range(len(self._space.placements)):
                if self._is_new((*parent.structure, index)):
                    yield self._ansatz.inserted(parent, depth, index)
            if self._is_new(sweep := self._space.sweep(depth + 1)):
                yield self._ansatz.random(sweep)

    def _is_new(self, structure: Structure) -> bool:
        key = self._space.key(structure)
        if key is None or key in self._seen:
            return False
        self._seen.add(key)
        return True

    def _instantiate(self, draft: Draft) -> Fit:
        """The better of two fits: from the draft's own gates, and from random ones."""
        first = self._fitter(draft)
        if first.exact:
            return first
        second = self._fitter(self._ansatz.random(draft.structure))
        return second if second.exact or second.distance < first.distance else first
