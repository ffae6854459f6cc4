"""Run the benchmarks, all or those named, and print the tables of docs/benchmarks.md.

A benchmark is a module `bench_NAME` whose `run()` yields rows.
"""

import argparse
import os
import pkgutil
import sys
from importlib import import_module

import benchmarks
from benchmarks.harness import Row

_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS")


def _amount(value: float, unit: str) -> str:
    if unit == "s" and value < 1:
        value, unit = (value * 1e3, "ms") if value >= 1e-3 else (value * 1e6, "µs")
    return f"{f'{value:,.0f}' if value >= 100 else f'{value:.3g}'} {unit}".strip()


def _line(row: Row) -> str:
    peer = ratio = target = ""
    if row.theirs is not None:
        peer, ratio = f"{row.peer}: {_amount(row.theirs, row.unit)}", f"{row.figure:.3g}"
    if row.at_most is not None:
        bound = _amount(row.at_most, row.unit if row.theirs is None else "")
        target = f"≤ {bound}: {'**missed**' if row.missed else 'met'}"
    return f"| {row.job} | {_amount(row.ours, row.unit)} | {peer} | {ratio} | {target} |"


def main() -> None:
    """Print one Markdown table for each benchmark."""
    modules = (module.name for module in pkgutil.iter_modules(benchmarks.__path__))
    known = [name.removeprefix("bench_") for name in modules if name.startswith("bench_")]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    names = parser.parse_args().names or known
    if unknown := set(names) - set(known):
        parser.error(f"no benchmark {min(unknown)!r}; choose from {', '.join(known)}")
    os.environ.update(dict.fromkeys(_ONE_THREAD, "1"))
    for name in names:
        print(f"running {name}", file=sys.stderr)
        module = import_module(f"benchmarks.bench_{name}")
        print(f"## {name.capitalize()}\n\n{(module.__doc__ or '').strip()}\n")
        print("| job | ours | peer | ratio | target |\n| --- | --- | --- | --- | --- |")
        for row in module.run():
            print(_line(row), flush=True)
        print()


if __name__ == "__main__":
    main()
