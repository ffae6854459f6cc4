"""Asking z3 about exported statements."""

import z3


def answers(script):
    """What z3 says to each query of an SMT-LIB script."""
    found = []
    for query in script.split("(reset)"):
        if "(check-sat)" in query:
            solver = z3.SolverFor("LRA")
            solver.from_string(query)
            found.append(str(solver.check()))
    return found
