"""Reading OpenQASM 2 and 3 with Qiskit's parsers, once the program is known to be of sane size."""

import contextlib
import io
import re
import warnings

from qiskit import QuantumCircuit, qasm2

from monodromy_exact._extras import require
from monodromy_exact._files import PathLike, read_text
from monodromy_exact.errors import InputError, LimitError

MAX_BITS = 100_000
"""Qubits and classical bits in all. Qiskit makes an object for each as it reads the declaration."""

MAX_STATEMENTS = 2_000_000
"""With gates expanded and registers broadcast; a few lines can nest their way to any number."""

_LIBRARIES = {2: "qelib1.inc", 3: "stdgates.inc"}
_COMMENT = re.compile(r'("[^"\n]*")|//.*|/\*(?s:.*?)(?:\*/|\Z)')
_VERSION = re.compile(r"\s*OPENQASM\s+([0-9]{1,9})")
_INCLUDE = re.compile(r"""\binclude\s*["']([^"'\n]*)""")
_SIZE = re.compile(r"\b(?:qubit|bit|[qc]reg\s+\w+)\s*\[([^\]]*)|\b(?:neg)?ctrl\s*\(([^)]*)")
_DEFINITION = re.compile(r"\bgate\s+(\w+)([^{}]*)(?:\{([^{}]*)\})?")  # never backtracks


def read_program(path: PathLike) -> QuantumCircuit:
    """The circuit in a file, or on standard input for `-`. No other file is ever opened."""
    source = "standard input" if path == "-" else path
    text = _COMMENT.sub(_blanked, read_text(path))
    if not text.strip():
        raise InputError(f"{source} holds no OpenQASM program")
    version = _version(text, source)
    for name in _INCLUDE.findall(text):
        if name != _LIBRARIES[version]:
            raise InputError(
                f"{source} includes {name!r:.60}, and OpenQASM {version} may include only "
                f'"{_LIBRARIES[version]}" here; paste the definitions in'
            )
    _check_size(text, source)
    if version == 3:
        require("qiskit_qasm3_import")
    complaints = io.StringIO()  # where the OpenQASM 3 lexer prints its errors
    try:
        with contextlib.redirect_stderr(complaints), warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # Qiskit's, about its own parser
            return _parse_2(text) if version == 2 else _parse_3(text)
    except Exception as error:  # the parsers raise many kinds
        fault = complaints.getvalue().partition("\n")[0] or _fault(error)
        shown = "".join(c if c.isprintable() else "?" for c in fault[:300])
        raise InputError(f"cannot read {source} as OpenQASM {version}: {shown}") from error


def _blanked(match: re.Match[str]) -> str:
    """A string as it is; for a comment, white space with as many lines."""
    return match[1] or " " + "\n" * match[0].count("\n")


def _version(text: str, source: PathLike) -> int:
    header = _VERSION.match(text)
    if header is None:
        return 2 if _LIBRARIES[2] in text else 3
    if int(header[1]) not in _LIBRARIES:
        raise InputError(f"{source} is OpenQASM {header[1]}; versions 2 and 3 can be read")
    return int(header[1])


def _check_size(text: str, source: PathLike) -> None:
    sizes = [(size or controls).strip() for size, controls in _SIZE.findall(text)]
    for size in sizes:
        if not re.fullmatch("[0-9_]*[0-9]", size):
            raise InputError(f"{source} has the size {size!r:.40}; write it as a plain number")
    widths = [float(size.replace("_", "")) for size in sizes]
    physical = max(map(float, re.findall(r"\$([0-9]+)", text)), default=0)
    if sum(widths) + physical > MAX_BITS:
        raise LimitError(f"{source} has more than the limit of {MAX_BITS:,} qubits and bits")
    lengths: dict[str, float] = {}
    for name, _, body in _DEFINITION.findall(text):
        lengths[name] = max(_length(body, lengths, 1), 1)
    longest = max(lengths.values(), default=0)
    total = _length(_DEFINITION.sub("", text), lengths, max(widths, default=1))
    if max(longest, total) > MAX_STATEMENTS:
        raise LimitError(
            f"{source} expands to more than the limit of {MAX_STATEMENTS:,} statements; split it"
        )


def _length(code: str, lengths: dict[str, float], width: float) -> float:
    """About how many statements `code` comes to; one with no index may cover a whole register."""
    return sum(
        max((lengths.get(word, 1) for word in re.findall(r"\w+", statement)), default=0)
        * (1 if "[" in statement else width)
        for statement in code.split(";")
    )


def _parse_2(text: str) -> QuantumCircuit:
    """Qiskit's exporter leaves gates such as `rzz` undefined; a program's own definition wins."""
    defined = {name for name, _, _ in _DEFINITION.findall(text)}
    known = [gate for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS if gate.name not in defined]
    return qasm2.loads(
        text,
        include_path=(),
        custom_instructions=known,
        custom_classical=qasm2.LEGACY_CUSTOM_CLASSICAL,
    )


def _parse_3(text: str) -> QuantumCircuit:
    from qiskit_qasm3_import import parse

    return parse(_DEFINITION.sub(_with_sorted_parameters, text))


def _with_sorted_parameters(definition: re.Match[str]) -> str:
    """Qiskit binds a gate's arguments in the alphabetical order of its parameters: number them."""
    names = re.findall(r"\w+", definition[2].rpartition(")")[0])
    numbered = {name: f"_{index:06}_{name}" for index, name in enumerate(names)}
    split = definition.start(2) - definition.start()
    head, rest = definition[0][:split], definition[0][split:]
    return head + re.sub(r"\w+", lambda word: numbered.get(word[0], word[0]), rest)


def _fault(error: Exception) -> str:
    """What went wrong, with the line, wherever the parser has put it."""
    if message := str(getattr(error, "message", error)):
        return re.sub(r"^(?:<input>:)?(\d+),\d+:", r"line \1:", message)
    token = getattr(next(iter(getattr(error.__cause__, "args", ())), None), "offendingToken", None)
    return f"line {token.line}: {token.text!r} is unexpected" if token else "its syntax is wrong"
