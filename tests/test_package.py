import subprocess
import sys


def test_import_loads_nothing_heavy():
    script = "import sys, unclash; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "narwhals", "click", "rich", "pandas"} & set(loaded)
