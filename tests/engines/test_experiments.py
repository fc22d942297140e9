import pytest
from matplotlib.image import imread

from benchmarks import experiments


def test_runs_the_three_experiments_and_draws_them(tmp_path, capsys):
    experiments.main(["--sizes", "20", "40", "--repeat", "1", "--output", str(tmp_path)])
    assert capsys.readouterr().out.count("µs an operation") == 3
    for number in (1, 2, 3):
        assert imread(tmp_path / f"experiment{number}.png").std() > 0


def test_an_engine_that_disagrees_stops_the_run(monkeypatch, tmp_path):
    monkeypatch.setattr(experiments, "replay", lambda engine, _: (1.0, [engine == "forest"]))
    with pytest.raises(SystemExit, match="forest disagrees"):
        experiments.main(["--sizes", "20", "--output", str(tmp_path)])
