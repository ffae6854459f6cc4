"""One entry of a matrix, as any of the usual programs prints it. It is parsed, never evaluated."""

import cmath
import math
import re
from collections.abc import Callable

_MAX_LENGTH = 200  # also bounds the recursion

_CONSTANTS: dict[str, complex] = {
    **dict.fromkeys(("i", "j", "im", "ⅈ"), 1j),
    **dict.fromkeys(("pi", "π"), math.pi),
    **dict.fromkeys(("inf", "infinity"), math.inf),
    "e": math.e,
    "nan": math.nan,
    "⋅": 0,  # Julia's structural zero
}
_FUNCTIONS: dict[str, Callable[[complex], complex]] = {
    "sqrt": cmath.sqrt,
    "√": cmath.sqrt,
    "exp": cmath.exp,
    "cos": cmath.cos,
    "sin": cmath.sin,
}
_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?"
_TOKEN = re.compile(rf"{_DECIMAL}|[a-z]+|\S")
_PAIR = re.compile(rf"\( *([-+]?{_DECIMAL}) *, *([-+]?{_DECIMAL}) *\)")
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\bnp\.(?:complex\d+|float\d+|int\d+)?", ""),
        (r"`[0-9.]*", ""),  # Mathematica's mark of precision
        (r"\*\^|(?<=[0-9])[df](?=[-+]?[0-9])", "e"),  # Mathematica's, Fortran's, Julia's exponent
        (r"\*\*", "^"),
        (r"//", "/"),
        (r"\[", "("),
        (r"\]", ")"),
        (r",", "."),  # a comma that is still inside an entry is a decimal comma
    )
]


def parse_entry(text: str) -> complex:
    """The value of an entry such as `0.5 - 0.5i`, `(1+I)/Sqrt[2]` or `(0.5,-0.5)`."""
    if len(text) > _MAX_LENGTH:
        raise ValueError(f"it has more than {_MAX_LENGTH} characters")
    plain = text.strip().strip("\"'").lower()
    if pair := _PAIR.fullmatch(plain):
        return complex(float(pair[1]), float(pair[2]))
    for pattern, replacement in _SPELLINGS:
        plain = pattern.sub(replacement, plain)
    try:
        return _Parser(plain).parse()
    except ArithmeticError as error:
        raise ValueError("it has no finite value") from error


class _Parser:
    """Recursive descent. As in print, `2 i` is a product, but two numbers in a row are not."""

    def __init__(self, text: str):
        self._tokens = ["", *reversed(_TOKEN.findall(text))]

    def parse(self) -> complex:
        value = self._sum()
        if self._tokens[-1]:
            raise ValueError(f"{self._tokens[-1]!r} is unexpected")
        return value

    def _sum(self) -> complex:
        total = self._product()
        while self._tokens[-1] in ("+", "-"):
            total += self._product()  # which takes the sign
        return total

    def _product(self) -> complex:
        value, divided = self._signed(), False
        while True:
            token = self._tokens[-1]
            if token in ("*", "/"):
                divided = self._tokens.pop() == "/"
                value = value / self._signed() if divided else value * self._signed()
            elif token != "(" and token not in _CONSTANTS and token not in _FUNCTIONS:
                return value
            elif divided:
                raise ValueError(f"brackets must show whether {token!r} is in the denominator")
            else:
                value *= self._signed()

    def _signed(self) -> complex:
        if self._tokens[-1] in ("+", "-"):
            # 0 − x, because −x has the imaginary part −0, below the cut of the square root.
            return self._signed() if self._tokens.pop() == "+" else 0j - self._signed()
        base = self._atom()
        if self._tokens[-1] != "^":
            return base
        self._tokens.pop()
        return base ** self._signed()

    def _atom(self) -> complex:
        token = self._tokens.pop()
        if token in _CONSTANTS:
            return complex(_CONSTANTS[token])
        if token in _FUNCTIONS:
            return _FUNCTIONS[token](self._atom())
        if token == "(":
            value = self._sum()
            if self._tokens.pop() != ")":
                raise ValueError("a bracket is not closed")
            return value
        if re.fullmatch(_DECIMAL, token):
            return complex(float(token))
        raise ValueError(f"{token!r} is unexpected" if token else "a number is missing")
