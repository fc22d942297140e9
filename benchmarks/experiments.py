"""The paper's three experiments, on its engines and the default one: `make experiments`.

Each operation is one call on a `Schedule`. Every engine's answers are checked against the others'.
"""

import argparse
import gc
import time
from itertools import product
from math import inf
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from rich import box
from rich.console import Console
from rich.progress import Progress
from rich.table import Table

import unclash
from benchmarks.updates import on_schedule
from benchmarks.workloads import ALL

EXPERIMENTS = {
    "experiment1": "Experiment 1: sparsity 0.1, n inserts, 0.5n removes, 0.01n queries",
    "experiment2": "Experiment 2: sparsity 0.8, n inserts, n queries",
    "experiment3": "Experiment 3: sparsity 0.8, n inserts, 0.5n removes, n queries",
}
# Each engine's name in the paper, its colour and its marker.
STYLES = {
    "naive": ("N", "#000000", "x"),
    "linearised-worst-case": ("LT, Note", "#cc79a7", "v"),
    "forest": ("CF", "#e69f00", "D"),
    "linearised": ("LT", "#0072b2", "^"),
    "monotonic-forest": ("MonCF", "#d55e00", "s"),
    "blocked": ("default", "#009e73", "o"),
}
SIZES = [1000 * 2**doubling for doubling in range(9)]


def engines_of(experiment):
    """As in the paper, N sits out the experiments with many queries."""
    return [engine for engine in STYLES if engine != "naive" or experiment == "experiment1"]


def replay(engine, operations):
    """The seconds that the operations take, and the answers to the queries among them."""
    began = time.perf_counter()
    answers = on_schedule(operations, engine)
    return time.perf_counter() - began, answers


def measure(experiment, sizes, repeat, progress):
    """`{size: {engine: best µs an operation}}`. Runs of one case lie far apart, against noise."""
    engines = engines_of(experiment)
    workloads = {size: ALL[experiment](size, 1) for size in sorted(sizes)}
    gc.collect()  # now, rather than on an engine's time
    task = progress.add_task(experiment, total=repeat * sum(workloads) * len(engines))
    best, agreed = {size: dict.fromkeys(engines, inf) for size in workloads}, {}
    for _, (size, operations), engine in product(range(repeat), workloads.items(), engines):
        seconds, answers = replay(engine, operations)
        if answers != agreed.setdefault(size, answers):
            raise SystemExit(f"{experiment}, n = {size}: {engine} disagrees with {engines[0]}")
        best[size][engine] = min(best[size][engine], 1e6 * seconds / len(operations))
        progress.update(task, advance=size, refresh=True)
    return best


def draw(experiment, results, path):
    figure = Figure(figsize=(8, 4), dpi=110, layout="constrained")
    axes = figure.subplots()
    for engine in engines_of(experiment):
        name, colour, marker = STYLES[engine]
        times = [row[engine] for row in results.values()]
        axes.loglog(list(results), times, color=colour, marker=marker, label=f"{engine} ({name})")
    axes.set(xlabel="n", ylabel="µs an operation")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
        axis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    figure.suptitle(EXPERIMENTS[experiment])
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(path)


def tabulate(experiment, results):
    table = Table("n", title=EXPERIMENTS[experiment], caption="µs an operation", box=box.SIMPLE)
    for engine in engines_of(experiment):
        table.add_column(STYLES[engine][0], justify="right", min_width=8)
    for size, row in results.items():
        table.add_row(f"{size:,}", *(f"{row[engine]:.2f}" for engine in engines_of(experiment)))
    return table


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sizes", type=int, nargs="+", default=SIZES, metavar="N")
    parser.add_argument("--repeat", type=int, default=3, help="runs, of which the best counts")
    parser.add_argument("--output", type=Path, default="build/experiments", metavar="FOLDER")
    options = parser.parse_args(arguments)
    if min(options.repeat, *options.sizes) < 1:
        parser.error("--sizes and --repeat must be at least 1")
    options.output.mkdir(parents=True, exist_ok=True)
    console = Console()
    if not unclash.COMPILED:
        console.print("This is the uncompiled form, whose times are far longer.")
    for experiment in EXPERIMENTS:
        # A refresh in the background would take time from whichever engine is running.
        with Progress(console=console, transient=True, auto_refresh=False) as progress:
            results = measure(experiment, options.sizes, options.repeat, progress)
        console.print(tabulate(experiment, results))
        draw(experiment, results, options.output / f"{experiment}.png")
    console.print(f"The plots are in {options.output}", markup=False)


if __name__ == "__main__":
    main()
