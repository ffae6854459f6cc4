"""Angles as users write them: `pi/4` stays exact, and `0.3` is rounded to a multiple of π."""

import math
import numbers
import re
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from monodromy_exact._tolerances import COORDINATE_ROUNDING
from monodromy_exact.errors import InputError

MAX_RADIANS = 10**6
"""Past this, a double no longer holds an angle to 1e-10."""

_SIMPLE_DENOMINATOR = 10_000
_GRID = 2**56
_PI = Fraction("3.14159265358979323846264338327950288419716939937510")
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]{1,3})?|pi|\S")


def nearest_rational(value: float | Fraction) -> Fraction:
    """A simple fraction within `COORDINATE_ROUNDING`, or else a point of a fine binary grid.

    One grid for all keeps the denominators of sums small, and with them exact geometry fast.
    """
    exact = Fraction(value)
    simple = exact.limit_denominator(_SIMPLE_DENOMINATOR)
    if abs(simple - exact) <= COORDINATE_ROUNDING:
        return simple
    return Fraction(round(exact * _GRID), _GRID)


@dataclass(frozen=True)
class Angle:
    """An angle in radians and in units of π. The latter is rounded unless `exact`."""

    radians: float
    in_pi: Fraction
    exact: bool

    @classmethod
    def from_pi(cls, multiple: Fraction) -> "Angle":
        """Exactly `multiple` times π."""
        return cls(_in_range(multiple * _PI), multiple, exact=True)

    @classmethod
    def from_radians(cls, radians: float | Fraction) -> "Angle":
        """An angle in radians. The double next to a simple multiple of π stands for it."""
        value = _in_range(radians)
        in_pi = nearest_rational(Fraction(value) / _PI)
        is_simple = in_pi.denominator <= _SIMPLE_DENOMINATOR
        return cls(value, in_pi, is_simple and abs(float(in_pi * _PI) - value) <= math.ulp(value))

    @classmethod
    def parse(cls, text: str) -> "Angle":
        """Read radians written with numbers, `pi`, `+ - * /` and brackets."""
        in_pi, rest = parse_expression(text)
        return cls.from_radians(in_pi * _PI + rest) if rest else cls.from_pi(in_pi)

    @classmethod
    def given(cls, angle: object) -> "Angle":
        """An angle from a user: a number of radians, or text."""
        if isinstance(angle, str):
            return cls.parse(angle)
        if not isinstance(angle, numbers.Real):
            raise InputError(f"an angle must be radians or text such as pi/4, not {angle!r:.40}")
        return cls.from_radians(float(angle))

    def __mul__(self, factor: Fraction) -> "Angle":
        if self.exact:
            return Angle.from_pi(self.in_pi * factor)
        return Angle.from_radians(Fraction(self.radians) * factor)

    def __str__(self) -> str:
        if not self.exact:
            return repr(self.radians)
        numerator, denominator = self.in_pi.as_integer_ratio()
        head = {0: "0", 1: "pi", -1: "-pi"}.get(numerator, f"{numerator}*pi")
        return head if denominator == 1 else f"{head}/{denominator}"


def parse_number(text: str) -> Fraction:
    """Read a rational written as an angle is, but without `pi`."""
    in_pi, rest = parse_expression(text)
    if in_pi:
        raise InputError(f"{text!r} must be a plain number, such as 1/2")
    return rest


def _in_range(radians: float | Fraction) -> float:
    if not -MAX_RADIANS <= radians <= MAX_RADIANS:
        raise InputError(f"an angle must be finite and at most {MAX_RADIANS:,} radians in size")
    return float(radians)


class Expression(NamedTuple):
    """The exact value `in_pi` · π + `rest`."""

    in_pi: Fraction
    rest: Fraction

    def times(self, factor: Fraction | int) -> "Expression":
        """This value, scaled."""
        return Expression(self.in_pi * factor, self.rest * factor)


def parse_expression(text: str) -> Expression:
    """Read numbers, `pi`, `+ - * /` and brackets, with no rounding at all."""
    return _Parser(text).parse()


class _Parser:
    """Recursive descent over `sum := product (± product)*` and so on down to a number."""

    MAX_LENGTH = 200  # also bounds the recursion and the size of the numbers

    def __init__(self, text: str):
        self._text = text.strip()
        if len(self._text) > self.MAX_LENGTH:
            raise InputError(f"an angle may have at most {self.MAX_LENGTH} characters")
        plain = self._text.lower().replace("π", "pi").replace("−", "-")
        self._tokens = ["", *reversed(_TOKEN.findall(plain))]

    def parse(self) -> Expression:
        value = self._sum()
        if self._tokens[-1]:
            raise self._error(f"unexpected {self._tokens[-1]!r}")
        return value

    def _sum(self) -> Expression:
        total = self._product()
        while self._tokens[-1] in ("+", "-"):
            term = self._product()  # which takes the sign
            total = Expression(total.in_pi + term.in_pi, total.rest + term.rest)
        return total

    def _product(self) -> Expression:
        value = self._factor()
        while self._tokens[-1] in ("*", "/", "pi"):
            divide = self._tokens[-1] != "pi" and self._tokens.pop() == "/"
            other = self._factor()
            if other.in_pi and (divide or value.in_pi):
                raise self._error("pi may appear only to the first power")
            if divide and not other.rest:
                raise self._error("it divides by zero")
            if other.in_pi:
                value, other = other, value
            value = value.times(1 / other.rest if divide else other.rest)
        return value

    def _factor(self) -> Expression:
        token = self._tokens.pop()
        if token in ("+", "-"):
            return self._factor().times(-1 if token == "-" else 1)
        if token == "pi":
            return Expression(Fraction(1), Fraction(0))
        if token == "(":
            value = self._sum()
            if self._tokens.pop() != ")":
                raise self._error("a bracket is not closed")
            return value
        if re.match(r"\.?[0-9]", token):
            return Expression(Fraction(0), Fraction(token))
        raise self._error(f"unexpected {token!r}" if token else "it ends too soon")

    def _error(self, fault: str) -> InputError:
        return InputError(f"cannot read {self._text!r}: {fault}; write it like 3*pi/4, 1/2 or 0.3")
