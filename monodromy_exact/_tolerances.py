"""Every floating-point tolerance of the library, each with its reason. Exact code has none."""

# Matrices from users. The defect of a matrix M is the largest entry of |M†M − I|.

DEFAULT_ATOL = 1e-12
"""The default bound on the largest entry of `circuit − target`: about 4,500 roundings."""

DEFECT_NOISE = 1e-14
"""Up to this, a matrix is used as it is: a product of a few dozen unitaries is no better."""

DEFECT_WARNING = 1e-5
"""Above this, the matrix was rounded more coarsely than single precision, and we say so."""

DEFECT_LIMIT = 1e-2
"""Above this, the matrix is no rounded unitary: three decimals stay below it."""

COORDINATE_ROUNDING = 1e-15
"""How far, in units of π, a coordinate may move when it is replaced by a rational."""
