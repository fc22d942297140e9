"""Count the steps that the paper's engines take, from 256 to 65,536 intervals.

    PYTHONPATH=src python -m benchmarks.bounds [TABLE ...]

A step is one turn of any loop: a node passed, a splay step, a dashed edge crossed. Between two
steps an engine does a bounded amount of work. They are counted by tracing the uncompiled source,
so the engines hold no counter.
"""

import argparse
import ast
import random
import sys
from array import array
from functools import cache
from pathlib import Path

from rich import box
from rich.console import Console
from rich.progress import track
from rich.table import Table

import unclash
from benchmarks.forests import perfect_tree, visitor
from unclash._engines import ENGINES

EXPONENTS = range(8, 17)
SAMPLES = 128


@cache
def loop_bodies(code):
    """The lines at which the body of a loop begins, in this function of unclash."""
    source = Path(code.co_filename)
    if not source.is_relative_to(Path(unclash.__file__).parent):
        return set()
    nodes = ast.walk(ast.parse(source.read_bytes()))
    lines = {node.body[0].lineno for node in nodes if isinstance(node, ast.While | ast.For)}
    return lines & {line for *_, line in code.co_lines()}


def steps(function, *arguments):
    count = 0

    def on_call(frame, event, argument):
        lines = loop_bodies(frame.f_code)

        def on_line(frame, event, argument):
            nonlocal count
            count += event == "line" and frame.f_lineno in lines
            return on_line

        return on_line if lines else None

    outer = sys.gettrace()
    sys.settrace(on_call)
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


def covered(overlap, exponent):
    """Mean steps an update of CF, when tiny intervals cut a grid that is `overlap` deep."""
    rng, count = random.Random(exponent), 2**exponent
    engine = loaded("forest", [(start, start + overlap) for start in range(count)])
    tiny = [(start, start + 1) for start in rng.choices(range(count), k=2 * SAMPLES)]
    steps_to_toggle(engine, count + 1, tiny[:SAMPLES])
    return steps_to_toggle(engine, count + 1, tiny[SAMPLES:])


UNITS = {
    "log n": lambda _, bits: bits,
    "log² n": lambda _, bits: bits**2,
    "d log² n": lambda overlap, bits: overlap * bits**2,
    "n": lambda _, bits: 2**bits,
}

# Each table has a measure, and for each thing measured, the bounds by which to divide its steps.
TABLES = {
    "proposition": (
        proposition,
        {"monotonic-forest": ["log n", "log² n"], "linearised": ["log n"]},
    ),
    "slowest": (slowest, {"linearised": ["n"], "linearised-worst-case": ["log n"]}),
    "queries": (queries, {"forest": ["log n"], "linearised": ["log n"], "naive": ["n"]}),
    "covered": (covered, {overlap: ["d log² n"] for overlap in (4, 16, 64)}),
}


def tabulate(title):
    measure, subjects = TABLES[title]
    table = Table("n", title=title, box=box.MARKDOWN)
    for subject, units in subjects.items():
        table.add_column(f"d = {subject}" if measure is covered else subject, justify="right")
        for unit in units:
            table.add_column(f"÷ {unit}", justify="right")
    for bits in track(EXPONENTS, title, console=Console(stderr=True), transient=True):
        cells = [f"{2**bits:,}"]
        for subject, units in subjects.items():
            count = measure(subject, bits)
            cells.append(f"{count:,.0f}")
            cells += [f"{count / UNITS[unit](subject, bits):.2f}" for unit in units]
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
