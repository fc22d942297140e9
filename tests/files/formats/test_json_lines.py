import json

import pytest

from tests.files.running import faults, read, spans

LINES = '{"start": 1, "end": 5.50, "x": {"y": []}}\n\n{ "end":6,"start":"4" }\r\n'


@pytest.mark.parametrize("name", ["in.jsonl", "in.ndjson", "in.json", "-"])
def test_lines_come_out_as_typed(select, name):
    assert select(LINES, name=name).out == LINES.splitlines(True)[0]


def test_numbers_are_exact():
    assert spans(f'{{"start": {2**60}, "end": {2**60 + 1}.0}}') == [(2**60, 2**60 + 1)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('{"start": 1', "not valid JSON"),
        ("[1, 2]", "not a JSON object"),
        ('{"start": 1}', "the end is empty"),
        ('{"start": 1, "end": null}', "the end is empty"),
        ('{"start": 0, "end": true}', "not a number"),
        ('{"start": 0, "end": NaN}', "not a number"),
        ('{"start": 0, "end": "\\ud800"}', "not a number"),
        ('{"start": 1, "end": 2, "end": 3}', "repeats the key 'end'"),
        ('{"start": 1, "end": ' + "9" * 5000 + "}", "too long"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_line_is_a_bad_row(line, cause):
    assert cause in faults(read(LINES + line, "in.jsonl"))[4]


@pytest.mark.parametrize("first", ['{"start": 1,', '"end": 2}', "[1, 2]", "{}", "junk"])
def test_a_damaged_first_line_makes_no_document(first):
    intervals = read(f"{first}\n{LINES}", "in.jsonl")
    assert (list(faults(intervals)), intervals.lines.tolist()) == ([1], [2, 4])


def test_keys_that_only_some_rows_have():
    text = '{"start": 1, "end": 2}\n{"start": 1, "end": 2, "a": "é", "b": [1]}\n' * 2
    table = read(text + '{"start": 1, "end": 2, "b": 7, "a": null}', "in.jsonl").table
    assert table.cells(2).texts() == ["", "é", "", "é", ""]
    assert table.cells(3).texts() == ["", "[1]", "", "[1]", "7"]


def test_annotate_adds_two_keys(select):
    first, second = map(json.loads, select(LINES, "--annotate", "in.jsonl").out.splitlines())
    assert (first["selected"], first["blocked_by"]) == (True, None)
    assert second == {"end": 6, "start": "4", "selected": False, "blocked_by": 1}


def test_to_and_from_csv(select, tmp_path):
    select(LINES, "-o out.csv", "in.jsonl")
    assert (tmp_path / "out.csv").read_text() == 'start,end,x\n1,5.50,"{""y"": []}"\n'
    select("zip,start,end,zip\n01234,1,2.5,é\n", "-o out.jsonl")
    written = json.loads((tmp_path / "out.jsonl").read_bytes())
    assert written == {"zip": "01234", "start": 1, "end": 2.5, "zip_2": "é"}


@pytest.mark.parametrize("output", ["out.csv", "out.xlsx", "out.parquet"])
def test_half_a_surrogate_pair_stays_an_escape(select, output):
    select(r'{"start": 1, "end": 2, "\ud83d": "cut \ud83d"}', f"-o {output}", "in.jsonl")
    assert select(None, name=output).out == "start,end,\\ud83d\n1,2,cut \\ud83d\n"


@pytest.mark.parametrize(
    ("text", "flags", "values"),
    [
        ("start,end,x\n1,2,2.10\n2,3,1.000", "", [2.1, 1.0]),
        ("start,end,x\n1,2,2.10\n2,3,2.1", "", ["2.10", "2.1"]),
        ("start,end,x\n1,2,2.10", "--by x", ["2.10"]),
        ("start;end;x\n1;2;1.000\n2;3;5", "", ["1.000", "5"]),
        ("start;end;x\n1;2;1.000\n2;3;1.5", "", [1.0, 1.5]),
        ("start\tx\n1\t2.000", "--end x --decimal ,", ["2.000"]),
    ],
)
def test_a_point_that_may_be_no_decimal_point_stays_text(select, tmp_path, text, flags, values):
    select(text, f"{flags} -o out.jsonl")
    lines = (tmp_path / "out.jsonl").read_text().splitlines()
    assert [json.loads(line)["x"] for line in lines] == values


@pytest.mark.parametrize(
    ("low", "high", "bound"), [("1", "20", "5"), ('"2026-01-02"', '"2026-03-02"', "2026-02-01")]
)
def test_each_item_of_an_array_is_compared(select, low, high, bound):
    cells = f"[{low}, {high}]", f"[{low}]", high
    rows = [f'{{"start": {n}, "end": {n + 1}, "x": {cell}}}\n' for n, cell in enumerate(cells)]
    assert select("".join(rows), f"--where 'x>{bound}' --strict").out == rows[0] + rows[2]
