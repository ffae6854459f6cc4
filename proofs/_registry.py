"""The list of the proofs. Adding one takes a statement module, a proof module and an entry here."""

from collections.abc import Callable, Mapping
from graphlib import TopologicalSorter
from typing import NamedTuple

from proofs.checker import Claim
from proofs.statements import monodromy, stored, xx_figures, xx_global, xx_local
from proofs.statements.frame import Statement, Table


class Proof(NamedTuple):
    """The statements that a module's `prove(ledger)` certifies, and the proofs that it needs."""

    statements: tuple[Statement, ...]
    needs: tuple[str, ...] = ()


PROOFS = {
    "check_monodromy_rules": Proof((monodromy.STATEMENT,)),
    "check_main_xx_theorem": Proof((xx_global.STATEMENT,), needs=("check_monodromy_rules",)),
    "check_local_xx_theorem": Proof(
        (xx_local.STATEMENT, xx_figures.STATEMENT), needs=("check_main_xx_theorem",)
    ),
    "check_approximation": Proof((), needs=("check_main_xx_theorem",)),
}

USER_FILES: Mapping[str, Callable[[Table], Mapping[str, Claim]]] = {"claim": stored.claims}
"""What a user's own file claims, by its `kind`."""


def in_order() -> list[str]:
    """The names of the proof modules, each after those that it needs."""
    graph = {name: proof.needs for name, proof in PROOFS.items()}
    return list(TopologicalSorter(graph).static_order())


def statements() -> dict[str, Statement]:
    """Every statement by its name, in the order of the proofs."""
    return {s.name: s for name in in_order() for s in PROOFS[name].statements}


def certificate_of(path: str) -> str | None:
    """The certificate of the first statement about a table. A certificate itself has none."""
    return next((s.certificate for s in statements().values() if path in s.tables), None)
