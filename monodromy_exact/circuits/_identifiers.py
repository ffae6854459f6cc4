"""From a gate's name, which may be any text, to an identifier that means nothing else."""

import re
from collections.abc import Container
from itertools import count

_KEYWORDS = """
    angle array barrier bit bool box break cal case complex const continue creg ctrl def default
    defcal defcalgrammar delay duration durationof else end euler extern false float for gate
    gphase if im in include input int inv let measure mutable negctrl nop opaque output pi pow
    pragma qreg qubit readonly reset return stretch switch tau true uint void while
    arccos arcsin arctan acos asin atan ceiling cos exp floor imag ln log mod popcount real rotl
    rotr sin sizeof sqrt tan
"""
# Qiskit goes by a gate's name before its definition, so every name that it knows is taken too.
_GATES = """
    c3sqrtx c3sx c3x c4x can ccx ccz ch cp cphase crx cry crz cs csdg cswap csx cu cu1 cu3 cx cy cz
    dcx ecr fsim global_phase h id iswap mcx p phase pswap r rc3x rcccx rccx rx rxx ry ryy rz rzx
    rzz s sdg swap sx sxdg t tdg u u0 u1 u2 u3 unitary x xx_minus_yy xx_plus_yy xy y z
"""
_OURS = "q q0 q1 p0 p1 p2"
_RESERVED = frozenset(f"{_KEYWORDS} {_GATES} {_OURS}".split())

_MAX_LENGTH = 60


def identifier(name: str, taken: Container[str] = ()) -> str:
    """`name` as OpenQASM 2 and 3 allow it, numbered if it is reserved or `taken`.

    >>> identifier("cx^1/3"), identifier("swap^-1/2"), identifier("cx")
    ('cx_1_3', 'swap_m1_2', 'cx_v1')
    """
    signs_spelt = re.sub(r"(?<![A-Za-z0-9])-", "m", name[:_MAX_LENGTH])
    stem = "_".join(re.findall(r"[A-Za-z0-9]+", signs_spelt))
    if not stem[:1].islower():
        stem = f"gate_{stem}".rstrip("_")
    candidates = (f"{stem}_v{number}" if number else stem for number in count())
    return next(word for word in candidates if word not in _RESERVED and word not in taken)
