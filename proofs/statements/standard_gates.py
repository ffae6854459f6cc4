"""Peterson, Crooks and Smith, "Two-qubit circuit depth and the monodromy polytope", Section 4.

It also answers a question of Section 7.3: which single gates reach everything at depth two?
"""

from fractions import Fraction
from functools import partial
from itertools import accumulate

from proofs.checker import Claim, Equal, Region, all_of, same, variables
from proofs.statements import words
from proofs.statements.depths import Depths, depth, spectra
from proofs.statements.frame import Statement
from proofs.statements.gates import GATES, IDENTITY
from proofs.statements.monodromy import HALF, alcove, product
from proofs.statements.mp_figures import E1, E2, E3, E4, FIGURE_20, drawn, is_chosen
from proofs.statements.words import A, classes, holds_class, lacks_class

MEAN_IS_THREE = [
    Depths(gates, source, {3: Fraction(1)}, Fraction(3))
    for gates, source in [
        (("cz",), "MP Lemma 31, Corollary 35"),
        (("iswap",), "MP Lemma 37, Corollary 39"),
        (("cz", "iswap"), "MP Corollary 43"),
        (("cp(*)",), "MP Corollary 47"),
        (("cp(*)", "iswap"), "MP Lemma 48"),
        (("pswap(*)",), "MP Corollary 51"),
    ]
]

ROOT_CZ = Depths(
    ("cz^1/2",),
    "MP Example 49",
    {3: HALF, 4: Fraction(1, 3), 5: Fraction(7, 48), 6: Fraction(1, 48)},
    Fraction("3.6875"),
)

ONE_TRIANGLE, TWO_TRIANGLES = [(E1, E2, E3)], [(E1, E2, E3), (E2, E3, E4)]

DEPTH_TWO = [
    (("cz",), "MP Lemma 29", ONE_TRIANGLE),
    (("iswap",), "MP Lemma 36", ONE_TRIANGLE),
    (("cp(*)",), "MP Lemma 46", ONE_TRIANGLE),
    (("pswap(*)",), "MP Lemma 50", ONE_TRIANGLE),
    (("cz", "iswap"), "MP Lemma 42", TWO_TRIANGLES),
    (("cp(*)", "iswap"), "MP Lemma 48", TWO_TRIANGLES),
]

G = variables("g1 g2 g3")


def root_cz_bounds() -> list[words.Bounds]:
    """For n = 0 to 6, the bounds of n gates √CZ. The claims show that they are exact."""
    return list(accumulate([GATES["cz^1/2"]] * 6, words.appended, initial=words.NO_GATES))


def reach_both_ends() -> Region:
    """The classes g of which two gates reach both the identity and SWAP."""
    return all_of(alcove(G), product(G, G, IDENTITY), product(G, G, GATES["swap"]))


def claims() -> dict[str, Claim]:
    """Depth two, the expected depths, √CZ and B."""
    named: dict[str, Claim] = {
        "shares are of the alcove's volume": words.has_share(alcove(A), 1),
        "the triangle e1 e2 e3 is the plane of Lemma 29": Equal(
            drawn((E1, E2, E3)),
            classes(lambda d: all_of(is_chosen(d), same((d[0], d[1]), (-d[3], -d[2])))),
        ),
        "the triangle e2 e3 e4 is the plane of Lemma 42": Equal(
            drawn((E2, E3, E4)),
            classes(
                lambda d: all_of(is_chosen(d), same((d[0], d[3]), (HALF - d[1], -HALF - d[2])))
            ),
        ),
        "cz and iswap reach SWAP": holds_class(classes(spectra("cz", "iswap")), GATES["swap"]),
        "two cz do not reach SWAP": lacks_class(depth(2, "cz"), GATES["swap"]),
    }
    for gates, source, triangles in DEPTH_TWO:
        name = f"{' and '.join(gates)}: depth 2 is as in {source}"
        named[name] = Equal(depth(2, *gates), drawn(*triangles))
    for result in MEAN_IS_THREE:
        named |= result.claims()

    bounds = root_cz_bounds()
    layers = [classes(partial(words.within, each)) for each in bounds]
    for n, figure in enumerate(FIGURE_20):
        named[f"cz^1/2: depth {n} is that of Figure 20"] = Equal(layers[n], drawn(*figure))
        named[f"cz^1/2: depth {n + 1} is all within its bounds"] = words.bounds_are_reached(
            bounds[n], GATES["cz^1/2"]
        )
    named |= ROOT_CZ.claims(layers)

    named["two b reach everything"] = Equal(depth(2, "b"), alcove(A))
    named["only two b reach both the identity and SWAP"] = Equal(
        reach_both_ends(), same(G, GATES["b"])
    )
    return named


STATEMENT = Statement("standard_gates", "MP Section 4, and the B gate", claims)
