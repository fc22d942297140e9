"""The benchmarks still run, and their contenders agree. Nothing here looks at a time."""

import subprocess
import sys
from pathlib import Path

import pytest

import unclash
from benchmarks.__main__ import SECTIONS
from benchmarks.timing import require_agreement


@pytest.mark.skipif(not unclash.COMPILED, reason="the same code, but slower")
def test_every_section_runs(tmp_path):
    command = [sys.executable, "-m", "benchmarks", "-n", "1000", "--plot", tmp_path / "plot.png"]
    output = subprocess.check_output(command, cwd=Path(__file__).parents[1], encoding="utf-8")
    assert all(section.title in output for section in SECTIONS.values())
    assert (tmp_path / "plot.png").exists()


def test_a_wrong_answer_stops_the_run():
    with pytest.raises(SystemExit, match="b and a differ"):
        require_agreement("case", {"a": [True], "b": [False]})
