"""Gates and targets that lie on, or at every scale near, the walls and faces that make trouble."""

from itertools import combinations

import numpy as np

from monodromy_exact.alcove import _horn

# The corners of the double alcove, and then CX and iSWAP.
LANDMARKS = np.array([(0, 0, 0), (2, 0, 0), (1, 1, 1), (1, 1, -1), (1, 0, 0), (1, 1, 0)]) / 4
SCALES = [0, 0, 0, 1, 1, 1e-2, 1e-3, 1e-5, 1e-7, 1e-9, 1e-11, 1e-13, 1e-14]

_WALLS = np.array(_horn.DOUBLE_ALCOVE_ROWS, dtype=float)
_NORMALS = np.vstack([_horn.NORMALS, _WALLS[:, 1:]])
_TRIPLES = np.array(list(combinations(range(len(_NORMALS)), 3)))
_TRIPLES = _TRIPLES[abs(np.linalg.det(_NORMALS[_TRIPLES])) > 0.5]
_INVERSES = np.linalg.inv(_NORMALS[_TRIPLES])


def vertices(gates):
    """The vertices of the region of a word, given by the coordinates of its gates."""
    bounds = np.array([*_horn.word_bounds(gates.tolist()), *-_WALLS[:, 0]], dtype=float)
    points = np.einsum("nij,nj->ni", _INVERSES, bounds[_TRIPLES])
    slack = (points @ _NORMALS.T - bounds).min(axis=1)
    points = points[slack > slack.max() - 3e-16]
    return points[np.unique(points.round(15), axis=0, return_index=True)[1]]


def near_faces(corners, rng, count):
    """Points on and near the vertices, edges and faces of the hull of `corners`, and inside it."""
    weights = rng.random((count, 4)) * rng.choice(SCALES, (count, 4))
    weights[:, 0] = 1
    weights /= weights.sum(axis=1, keepdims=True)
    return np.einsum("nk,nkj->nj", weights, corners[rng.integers(len(corners), size=(count, 4))])
