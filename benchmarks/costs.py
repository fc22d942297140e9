"""Everything else, each beside a reference in the same run."""

import os
import subprocess
import sys
import tempfile
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

from benchmarks.timing import (
    Section,
    race,
    random_columns,
    random_pairs,
    require_agreement,
    sort_and_scan,
)
from unclash import Schedule, select

ROOT = Path(__file__).parents[1]

MEMORY = """
import os, random, sys, unclash
def resident():
    return int(open("/proc/self/statm").read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
keys, schedule = list(map({key}, range({n}))), unclash.Schedule()
schedule[keys[0]] = (0, 1)
before = resident()
for key in keys:
    start = random.randrange(10**12)
    schedule[key] = (start, start + random.randrange(1, 10**7))
len(schedule.selected)
print((resident() - before) / len(keys))
"""

ONE_FORM = """
import time, unclash
from benchmarks.updates import ALL, on_schedule
operations = ALL["experiment3"]({n}, 1)
began = time.perf_counter()
answers = on_schedule(operations)
print(unclash.COMPILED, (time.perf_counter() - began) / len(operations), hash(tuple(answers)))
"""

# What a user would write instead of `unclash select`.
PANDAS_SCRIPT = """
import sys, pandas
frame = pandas.read_csv(sys.argv[1], parse_dates=["start", "end"]).sort_values("end")
kept, free = [], -1
starts, ends = frame.start.astype("int64").tolist(), frame.end.astype("int64").tolist()
for row, start, end in zip(frame.index, starts, ends):
    if start >= free:
        kept.append(row)
        free = end
frame.loc[sorted(kept)].to_csv(sys.stdout, index=False)
"""


def python(*arguments, **environment):
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, cwd=ROOT, env=os.environ | environment, text=True)


def in_milliseconds(best, ours, reference):
    return ours, 1000 * best[ours], reference, 1000 * best[reference], best[ours] / best[reference]


def whole_columns(n):
    starts, ends = random_columns(n)
    contenders = {
        "select": lambda: np.count_nonzero(select(starts, ends)),
        "from_arrays and a count": lambda: len(Schedule.from_arrays(starts, ends).selected),
        **polars_intervals(starts, ends),
    }
    best, answers = race(contenders | {"np.argsort of the ends": partial(np.argsort, ends)}, 5)
    plain, answer = race({"sort-and-scan": partial(sort_and_scan, random_pairs(n))}, 1)
    require_agreement("select", {name: answers[name] for name in contenders} | answer)
    for reference in [*list(best)[2:], *plain]:
        yield in_milliseconds(best | plain, "select", reference)
    yield in_milliseconds(best, "from_arrays and a count", "np.argsort of the ends")


def polars_intervals(starts, ends):
    """Its weighted selection with equal weights, and the piercing points, which only count."""
    try:
        import polars as pl
        import polars_intervals as intervals
    except ImportError:
        print("polars-intervals is left out: it needs Python 3.12 or later", file=sys.stderr)
        return {}
    frame = pl.DataFrame({"start": starts, "end": ends, "weight": np.ones_like(starts)})
    mask = intervals.max_weight_non_overlapping("start", "end", weight="weight")
    points = intervals.minimum_stabbing_points("start", "end")
    return {
        "polars-intervals, weighted": lambda: frame.select(mask.sum()).item(),
        "polars-intervals, piercing": lambda: frame.select(points.list.len()).item(),
    }


def insert_and_count(keys, intervals):
    schedule = Schedule()
    for key, interval in zip(keys, intervals, strict=True):
        schedule[key] = interval
        count = len(schedule.selected)
    return count


def types(n):
    numbers, origin = random_pairs(n), datetime(2020, 1, 1, tzinfo=UTC)
    berlin, keys = ZoneInfo("Europe/Berlin"), range(n)
    times = {
        "floats": float,
        "naive datetimes": lambda seconds: origin.replace(tzinfo=None) + timedelta(0, seconds),
        "aware datetimes": lambda seconds: (origin + timedelta(0, seconds)).astimezone(berlin),
        "string keys": int,
    }
    for name, convert in times.items():
        intervals = [(convert(start), convert(end)) for start, end in numbers]
        names = list(map(str, keys)) if name == "string keys" else keys
        contenders = {
            name: partial(insert_and_count, names, intervals),
            "ints": partial(insert_and_count, keys, numbers),
        }
        best, answers = race(contenders, repeat=3)
        require_agreement(name, answers)
        yield name, 1e9 * best[name] / n, best[name] / best["ints"]
    tenth = partial(insert_and_count, range(n // 10), random_pairs(n // 10))
    best, _ = race({"ints": contenders["ints"], "tenth": tenth}, repeat=3)
    yield "a tenth of the size", 1e10 * best["tenth"] / n, 10 * best["tenth"] / best["ints"]


def memory(n):
    if sys.platform == "linux":
        for size, key in ((n, "int"), (n, "str"), (10 * n, "int")):
            yield size, key, float(python("-c", MEMORY.format(n=size, key=key)))


def uncompiled(n):
    script, size = ONE_FORM.format(n=n // 10), n // 10
    forms = [
        python("-c", script).split(),
        python("-c", script, PYTHONPATH=str(ROOT / "src")).split(),
    ]
    require_agreement("the two forms", dict(enumerate(answers for *_, answers in forms)))
    for compiled, seconds, _ in forms:
        yield "compiled" if compiled == "True" else "uncompiled", size, 1e9 * float(seconds)


def command(n):
    starts, ends = (np.datetime64("2020-01-01T00:00:00") + column for column in random_columns(n))
    rows = map("job {},{},{}\n".format, range(n), starts.astype(str), ends.astype(str))
    program = Path(sys.executable).with_name("unclash")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "jobs.csv")
        file.write_text("name,start,end\n" + "".join(rows))
        run = partial(subprocess.run, capture_output=True, check=True, text=True)
        contenders = {
            "unclash select": lambda: run([program, "select", file]).stdout.count("\n"),
            "a pandas script": lambda: python("-c", PANDAS_SCRIPT, file).count("\n"),
        }
        best, answers = race(contenders, repeat=2)
    require_agreement("the command", answers)
    yield in_milliseconds(best, *contenders)
    contenders = {
        "unclash --help": partial(run, [program, "--help"]),
        "importing NumPy": partial(python, "-c", "import numpy"),
    }
    yield in_milliseconds(race(contenders, repeat=5)[0], *contenders)


SIDE_BY_SIDE = [
    ("unclash", ""),
    ("ms", ",.1f"),
    ("reference", ""),
    ("ms", ",.1f"),
    ("ratio", ".2f"),
]
COLUMNS = Section("Whole columns", SIDE_BY_SIDE, 5, whole_columns)
COMMAND = Section("The command", SIDE_BY_SIDE, 2, command)
TYPES = Section(
    "An insert and a count", [("with", ""), ("ns", ",.0f"), ("times ints", ".2f")], 5, types
)
MEMORY_USE = Section(
    "Resident memory",
    [("intervals", ","), ("keys", ""), ("bytes each, keys aside", ".0f")],
    3,
    memory,
)
FORMS = Section(
    "Experiment 3 in both forms",
    [("form", ""), ("intervals", ","), ("ns an operation", ",.0f")],
    2,
    uncompiled,
)
