"""Conversion to and from sympy. Importing this module loads sympy, so callers do so late."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any

import sympy

from monodromy_exact.errors import InputError
from monodromy_exact.polytopes._expressions import (
    Constraint,
    Expression,
    Name,
    as_name,
    as_names,
    require_known,
    sorted_names,
)
from monodromy_exact.polytopes._limits import check_limit
from monodromy_exact.polytopes._numbers import as_rational

Cases = list[list[Constraint]]
"""A union of intersections."""


def expression_from_sympy(value: Any) -> Expression:
    """The affine expression that a sympy expression is."""
    terms = _expanded(value).as_coefficients_dict()
    constant = terms.pop(sympy.S.One, 0)
    for term in terms:
        if not term.is_Symbol:
            raise InputError(f"{value} is not affine with rational coefficients: it has {term}")
    return Expression(terms, constant)


def polynomial_terms(value: Any, names: Sequence[str]) -> dict[tuple[int, ...], Fraction]:
    """The coefficient of each tuple of exponents of `names` in a sympy polynomial."""
    expanded = _expanded(value.as_expr() if isinstance(value, sympy.Poly) else value)
    require_known(sorted_names(map(as_name, expanded.free_symbols)), names)
    terms = {}
    for term, coefficient in expanded.as_coefficients_dict().items():
        powers = {} if term == 1 else term.as_powers_dict()
        if not all(x.is_Symbol and k.is_Integer and k > 0 for x, k in powers.items()):
            raise InputError(f"{value} is not a rational polynomial: it has {term}")
        exponents = tuple(int(powers.get(sympy.Symbol(name), 0)) for name in names)
        terms[exponents] = as_rational(coefficient)
    return terms


def _expanded(value: Any) -> Any:
    """A sum of terms in plain symbols: symbols are known by name, whatever they assume."""
    if not isinstance(value, sympy.Expr):
        raise InputError(f"{value} is not an arithmetic expression")
    for number in value.atoms(sympy.Float):
        as_rational(float(number))  # raises, and says what to write
    return value.xreplace({x: sympy.Symbol(x.name) for x in value.atoms(sympy.Symbol)}).expand()


def read_condition(
    conditions: Any, variables: Iterable[Name] | None
) -> tuple[Cases, tuple[str, ...]]:
    """A condition in disjunctive normal form, and its variables."""
    symbols: set[Any] = set()
    cases = _cases(conditions, symbols)
    return cases, sorted_names(map(as_name, symbols)) if variables is None else as_names(variables)


def _cases(condition: Any, symbols: set[Any]) -> Cases:
    if isinstance(condition, bool | sympy.logic.boolalg.BooleanAtom):
        return [[]] if condition else []
    if isinstance(condition, sympy.Or):
        return [case for part in sympy.ordered(condition.args) for case in _cases(part, symbols)]
    if isinstance(condition, sympy.And):
        return _cases(sympy.ordered(condition.args), symbols)
    if isinstance(condition, Iterable) and not isinstance(condition, str | bytes):
        factors = [_cases(part, symbols) for part in condition]
        check_limit("pieces", prod(map(len, factors)), "this condition")
        return [[row for case in choice for row in case] for choice in product(*factors)]
    if isinstance(condition, sympy.Eq | sympy.Le | sympy.Ge):
        symbols |= condition.free_symbols
        difference = expression_from_sympy(condition.lhs) - expression_from_sympy(condition.rhs)
        form = -difference if isinstance(condition, sympy.Le) else difference
        return [[Constraint(form, is_equality=isinstance(condition, sympy.Eq))]]
    if isinstance(condition, sympy.Lt | sympy.Gt | sympy.Ne):
        raise InputError(f"{condition} is strict, and polyhedra are closed; use <=, >= or Eq")
    raise InputError(f"{condition!r:.60} is not a sympy <=, >=, Eq, And or Or")


def _relation(constraint: Constraint) -> Any:
    """The constraint with its variables on the left, the first of them positive."""
    flip = next(iter(constraint.expression.coefficients.values()), 0) < 0
    form = -constraint.expression if flip else constraint.expression
    left = sympy.Add(*(sympy.Rational(c) * sympy.Symbol(x) for x, c in form.coefficients.items()))
    kind = sympy.Eq if constraint.is_equality else sympy.Le if flip else sympy.Ge
    return kind(left, sympy.Rational(-form.constant))


def sympy_condition(cases: Iterable[Iterable[Constraint]]) -> Any:
    """The sympy condition for a union of intersections."""
    return sympy.Or(*(sympy.And(*map(_relation, case)) for case in cases))


def latex(names: Sequence[str], cases: Iterable[Iterable[Constraint]]) -> str:
    """Set-builder notation for a union of intersections."""
    symbols = {sympy.Symbol(name): _latex_name(name) for name in names}
    point = ", ".join(symbols.values())
    point = point if len(names) == 1 else f"({point})"
    sets = []
    for case in cases:
        relations = list(map(_relation, case))
        rows = r" \\ ".join(sympy.latex(relation, symbol_names=symbols) for relation in relations)
        if not relations:
            sets.append(rf"\mathbb{{R}}^{{{len(names)}}}")
        elif sympy.false not in relations:
            array = rf"\begin{{array}}{{l}} {rows} \end{{array}}"
            sets.append(rf"\left\{{ {point} \;\middle|\; {array} \right\}}")
    return r" \cup ".join(sets) or r"\emptyset"


def _latex_name(name: str) -> str:
    """sympy's rendering of an ordinary name; any other is spelt out, so that it stays text."""
    if name.isidentifier():
        return str(sympy.latex(sympy.Symbol(name)))
    letters = (c if c.isalnum() or c in "+-'." else rf"{{\char{ord(c)}}}" for c in name)
    return rf"\mathit{{{''.join(letters)}}}"
