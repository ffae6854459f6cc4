"""Reading and writing sets: the choice of format, and our own JSON."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from monodromy_exact._files import (
    PathLike,
    format_document,
    parse_document,
    read_text,
    write_atomically,
)
from monodromy_exact.errors import InputError, LimitError
from monodromy_exact.polytopes._cdd_files import format_ext, format_ine, parse_cdd
from monodromy_exact.polytopes._descriptions import ByGenerators
from monodromy_exact.polytopes._expressions import as_names
from monodromy_exact.polytopes._numbers import as_list, format_rational
from monodromy_exact.polytopes._polyhedron import Polyhedron
from monodromy_exact.polytopes._sets import PolyhedralSet
from monodromy_exact.polytopes._union import PolyhedralUnion

FORMATS = ("ine", "ext", "json")

_NEWEST = {"polyhedron": 1, "polyhedral-union": 1}
_ROW_KEYS = ("inequalities", "equalities")
_GENERATOR_KEYS = ("vertices", "rays", "lines")


def read_polyhedron(path: PathLike) -> Polyhedron | PolyhedralUnion:
    """Read a cdd or lrs file, or JSON that `write` saved. The content decides, not the suffix.

    Only JSON can hold a union. Decimals are read exactly.

    >>> import monodromy_exact as mx, pathlib
    >>> _ = pathlib.Path("segment.ine").write_text("begin 2 2 real  0 1  0.25 -1.  end")
    >>> mx.read_polyhedron("segment.ine").volume()
    Fraction(1, 4)
    """
    return parse(read_text(path), path)


def parse(text: str, source: PathLike) -> Polyhedron | PolyhedralUnion:
    """The set in the text of a file."""
    is_json = text.lstrip().startswith("{") or ('"kind"' in text and "begin" not in text.lower())
    if not is_json:
        return parse_cdd(text, source)
    document = parse_document(text, source, _NEWEST)
    try:
        names = as_names(as_list(document.get("variables"), '"variables"'))
        if document["kind"] == "polyhedron":
            return _read_piece(document, names, ("format", "kind", "variables"))
        pieces = as_list(document.get("pieces"), '"pieces"')
        return PolyhedralUnion([_read_piece(piece, names) for piece in pieces], names)
    except (InputError, LimitError) as error:
        raise type(error)(f"{source}: {error}") from None


def _read_piece(body: Any, names: Sequence[str], header: Iterable[str] = ()) -> Polyhedron:
    keys = set(body).difference(header) if isinstance(body, dict) else set()
    if keys and keys <= set(_ROW_KEYS):
        rows, equalities = (body.get(key, ()) for key in _ROW_KEYS)
        return Polyhedron.from_inequalities(rows, equalities, names)
    if keys and keys <= set(_GENERATOR_KEYS):
        points, rays, lines = (body.get(key, ()) for key in _GENERATOR_KEYS)
        return Polyhedron.from_vertices(points, rays, lines, names)
    raise InputError(
        'a polyhedron has "inequalities" and "equalities", or else "vertices", "rays" and "lines"; '
        f"this one has {sorted(keys)!s:.80}"
    )


def write(given: PolyhedralSet, path: PathLike) -> None:
    """Save a set in the format that the suffix of `path` names."""
    write_atomically(path, format_as(given, format_of(path)))


def format_of(path: PathLike) -> str:
    """The format that a file's suffix names."""
    suffix = Path(path).suffix.lower()[1:]
    if suffix not in FORMATS:
        raise InputError(f"cannot tell the format of {path}; end its name in .ine, .ext or .json")
    return suffix


def format_as(given: PolyhedralSet, form: str) -> str:
    """The text of a set in one of `FORMATS`."""
    if form == "json":
        return _format_json(given)
    if len(given.pieces) != 1:
        raise InputError(f"a .{form} file holds one convex set; save a union as .json")
    return (format_ine if form == "ine" else format_ext)(given.pieces[0])


def _format_json(given: PolyhedralSet) -> str:
    if isinstance(given, Polyhedron):
        kind, body = "polyhedron", _piece_body(given)
    else:
        kind, body = "polyhedral-union", {"pieces": [_piece_body(p) for p in given.pieces]}
    return format_document(kind, _NEWEST[kind], {"variables": given.variables, **body})


def _piece_body(piece: Polyhedron) -> dict[str, object]:
    """The minimal form of the description that the piece came with, so nothing is converted."""
    keys = _GENERATOR_KEYS if isinstance(piece._given, ByGenerators) else _ROW_KEYS
    return {key: _as_text(getattr(piece, key)) for key in keys}


def _as_text(vectors: Iterable[Iterable[Fraction]]) -> list[list[str]]:
    return [[format_rational(entry) for entry in vector] for vector in vectors]
