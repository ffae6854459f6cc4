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

LOGSPEC_SUM = 1e-6
"""How far a spectrum in floats may sum from an integer: float32 passes, a typo does not."""

# The search on several qudits. The distance of a circuit U from a target T is 1 − |tr(T†U)|/N.

SEARCH_DISTANCE = 1e-10
"""A fit this close is worth polishing: Davis et al. saw few local minima anywhere near it."""

SEARCH_STALL = 1e-2
"""A step that gains less than this share of the distance is slow; a new start pays better."""

SEARCH_DAMPING_FLOOR = 1e-12
"""Keeps JᵀJ, whose entries are of order 1 and rounded, positive definite for Cholesky's method."""

POLISHED = 1e-30
"""The distance at which entries are off by a few roundings, and polishing stops."""

COMMUTES = 1e-9
"""A one-qudit rotation passes through a gate if this little of it becomes non-local."""

# The canonical decomposition.

JACOBI_CONVERGED = 1e-15
"""A 4x4 unitary is diagonal once its twelve real off-diagonal parts sum to this: one ulp each."""

JACOBI_NOISE = 1e-12
"""Below this, a sweep that fails to halve that sum has met the input's own defect."""

SEAM_WIDTH = 4e-15
"""A measured a3 within this of zero, in units of π, is on the floor: a defect of `DEFECT_NOISE`
can move it that far."""

# The segments of a general word. Residuals are errors of a spectrum, in units of π.

SEGMENT_CONVERGED = 6e-16
"""A segment is solved at this residual, which is the noise of measuring a spectrum."""

SEGMENT_ACCEPTED = 5e-15
"""A run that stalls below this is kept: rounding can put its goal that far outside a face."""

GUESS_CONVERGED = 1e-8
"""After a Newton step this short, the error is its square, which is rounding."""

GUESS_DAMPING = 1e-14
"""Keeps JJᵀ, whose entries are of order 1 and rounded, invertible where J loses rank."""
