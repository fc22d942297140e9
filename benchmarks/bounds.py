"""Count the steps that the paper's engines take, from 256 to 65,536 intervals.

    PYTHONPATH=src python -m benchmarks.bounds [TABLE ...]

A step is one line of Python that runs. They are counted by tracing the uncompiled source, so the
engines hold no counter.
"""

import argparse
import random
import sys
from array import array

from rich import box
from rich.console import Console
from rich.progress import track
from rich.table import Table

import unclash
from benchmarks.forests import perfect_tree, visitor
from unclash._engines import ENGINES

EXPONENTS = range(8, 17)
SAMPLES = 128


def steps(function, *arguments):
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        count += event == "line"
        return trace

    outer = sys.gettrace()
    sys.settrace(trace)
    try:
        function(*arguments)
    finally:
        sys.settrace(outer)
    return count


def loaded(name, intervals):
    """An engine that holds these `(start, end)` under the handles 1, 2, ... in the rule's order."""
    starts, ends = zip(*sorted(intervals, key=lambda pair: (pair[1], -pair[0])), strict=True)
    engine = ENGINES[name]()
    engine.load(array("i", range(1, len(starts) + 1)), array("q", starts), array("q", ends))
    return engine


def steps_to_toggle(engine, handle, intervals):
    """Mean steps an update, when each of the intervals is inserted and removed again."""
    total = sum(
        steps(engine.insert, handle, *interval) + steps(engine.remove, handle)
        for interval in intervals
    )
    return total / (2 * len(intervals))


def proposition(name, exponent):
    """Mean steps an update on Proposition 5's sequence, once it has visited every path."""
    height, spare = exponent - 1, 2**exponent
    engine = ENGINES[name]()
    for handle, interval in enumerate(perfect_tree(height), 1):
        engine.insert(handle, *interval)
    for turn in range(2 ** (height - 1)):
        engine.insert(spare, *visitor(height, turn))
        engine.remove(spare)
    return steps_to_toggle(engine, spare, [visitor(height, turn) for turn in range(SAMPLES)])


def slowest(name, exponent):
    """Steps of the slowest call, when a chain is built backwards and its two ends are used."""
    engine, count = ENGINES[name](), 2**exponent
    costs = [steps(engine.insert, handle, -handle, 1 - handle) for handle in range(1, count + 1)]
    for handle in (1, count // 2, count):
        costs += [steps(engine.is_selected, handle), steps(engine.remove, handle)]
    return max(costs)


def queries(name, exponent):
    """Mean steps a query at random, among random intervals of sparsity 0.8."""
    rng, count = random.Random(exponent), 2**exponent
    starts = [rng.randrange(800 * count) for _ in range(count)]
    engine = loaded(name, [(start, start + 1000) for start in starts])
    if name != "naive":  # splay trees pay for their first shape once
        for _ in range(count):
            engine.is_selected(rng.randint(1, count))
    return sum(steps(engine.is_selected, rng.randint(1, count)) for _ in range(SAMPLES)) / SAMPLES


def covered(exponent, overlap):
    """Mean steps an update of CF, when tiny intervals cut a grid that is `overlap` deep."""
    rng, count = random.Random(exponent), 2**exponent
    engine = loaded("forest", [(start, start + overlap) for start in range(count)])
    tiny = [(start, start + 1) for start in rng.choices(range(count), k=2 * SAMPLES)]
    steps_to_toggle(engine, count + 1, tiny[:SAMPLES])
    return steps_to_toggle(engine, count + 1, tiny[SAMPLES:])


UNITS = {"log n": lambda bits: bits, "log² n": lambda bits: bits**2, "n": lambda bits: 2**bits}


def of_engines(measure, **units):
    names = {name.replace("_", "-"): unit for name, unit in units.items()}
    return [
        (name, lambda bits, name=name: measure(name, bits), unit) for name, unit in names.items()
    ]


# Each column is a heading, a count for each exponent, and the bound by which to divide it.
TABLES = {
    "proposition": of_engines(proposition, monotonic_forest="log² n", linearised="log n"),
    "slowest": of_engines(slowest, linearised="n", linearised_worst_case="log n"),
    "queries": of_engines(
        queries, monotonic_forest="log n", forest="log n", linearised="log n", naive="n"
    ),
    "covered": [
        (f"d = {overlap}", lambda bits, overlap=overlap: covered(bits, overlap), "log² n")
        for overlap in (4, 16, 64)
    ],
}


def tabulate(title):
    table = Table("n", title=title, box=box.MARKDOWN)
    for heading, _, unit in TABLES[title]:
        table.add_column(heading, justify="right")
        table.add_column(f"÷ {unit}", justify="right")
    errors = Console(stderr=True)
    for bits in track(EXPONENTS, title, console=errors, transient=True):
        cells = [f"{2**bits:,}"]
        for _, measure, unit in TABLES[title]:
            count = measure(bits)
            cells += [f"{count:,.0f}", f"{count / UNITS[unit](bits):.1f}"]
        table.add_row(*cells)
    return table


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=", ".join(TABLES))
    titles = parser.parse_args().tables or list(TABLES)
    if unknown := [title for title in titles if title not in TABLES]:
        parser.error(f"there is no table {unknown[0]!r}; choose from {', '.join(TABLES)}")
    if unclash.COMPILED:
        parser.error("compiled steps cannot be traced; run this with PYTHONPATH=src")
    for title in titles:
        Console(width=120).print(tabulate(title))


if __name__ == "__main__":
    main()
