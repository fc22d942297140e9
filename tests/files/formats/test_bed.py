import gzip

import pytest

from tests.files.running import faults, read

ROWS = 'chr1\t0\t5\t"a b\t0\t+\nchr2\t0\t5\tc\t0\t-\nchr1\t4\t9\td\t0\t-\n'
PREAMBLE = 'browser position chr1:1-9\ntrack name="x y" description="1\t2"\n# a comment\n'


@pytest.mark.parametrize("name", ["in.bed", "IN.BED", "in.txt", "-"])
@pytest.mark.parametrize("preamble", ["", PREAMBLE], ids=["bare", "with a track"])
def test_each_chromosome_is_solved_apart(select, name, preamble):
    done = select(gzip.compress((preamble + ROWS).encode()), name=name)
    assert done.out == "".join(ROWS.splitlines(True)[:2])
    assert done.err.endswith(": selected 2 of 3 intervals\n")


def test_lines_that_are_not_data_may_stand_anywhere():
    intervals = read("1 0 5\ntrack name=b\n\n#x\ntrack  7   9\n2 x 9\n", "in.bed")
    assert intervals.lines.tolist() == [1, 5]
    assert faults(intervals) == {6: "the start 'x' is not a number"}


def test_by_divides_a_chromosome_further(select):
    assert select(ROWS, "--by strand --count", "in.bed").count == 3


@pytest.mark.parametrize("mark", ["", "#"])
def test_a_header_names_the_columns(select, mark):
    text = f"{mark}chrom\tchromStart\tchromEnd\tgene\n1\t0\t5\ta\n1\t0\t5\tb\n"
    assert select(text, "--by gene --start chromStart --count --strict", "in.bed").count == 2


def test_the_format_flag(select):
    assert select("a\t0\t5\nb\t0\t5\n", "--format bed --count", "-").count == 2


def test_annotate(select):
    lines = select(PREAMBLE + ROWS, "--annotate", "in.bed").out.splitlines()
    assert [line.split("\t")[6:] for line in lines] == [["true", ""], ["true", ""], ["false", "4"]]


def test_to_and_from_csv(select, tmp_path):
    select("chr1\t0\t5\t=a\t0\t-\n", "-o out.csv", "in.bed")
    assert (tmp_path / "out.csv").read_text() == (
        "chrom,start,end,name,score,strand\nchr1,0,5,'=a,0,-\n"
    )
    text = "name,end,start,contig\na b,5,0,X\n"
    select(text, "-o out.bed").refuses(2, "--by")
    select(text, "--by contig -o out.bed")
    assert (tmp_path / "out.bed").read_text() == "X\t0\t5\ta_b\n"


@pytest.mark.parametrize("line", ["c 10 20 b", "c \t10  20\tb", "c\t10\t\t20 b", " c\t10\t20\tb"])
@pytest.mark.parametrize("order", [1, -1])
def test_any_run_of_spaces_and_tabs_separates(line, order):
    intervals = read("\n".join(["c\t0\t10\ta", line][::order]), "in.bed")
    assert intervals.starts.tolist()[::order] == [0, 10]
    assert intervals.texts(0, 3)[::order] == ["c, a", "c, b"]


def test_between_single_tabs_a_field_may_be_empty_or_have_spaces():
    intervals = read("c\t0\t5\ta b\t7\nc\t5\t9\t\t8\n", "in.bed")
    assert intervals.texts(3, 4) == ["a b, 7", ", 8"]


@pytest.mark.parametrize(
    ("name", "track", "last"),
    [
        ("in.narrowPeak", "", "qValue"),
        ("in.broadPeak.gz", "", "qValue"),
        ("in.bed", "track name=x type=narrowPeak\n", "qValue"),
        ("in.bed9", "", "itemRgb"),
        ("in.bed6", "", ""),
    ],
)
def test_relatives_have_their_own_names(name, track, last):
    assert read(track + "s\t0\t5\tn\t1\t+\t1\t2\t3\n", name).table.names[-1] == last


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("in.bed", "c\t0\t5\ta\t1\nc\t4\t9\tb\t2\n"),
        ("in.bed", "#chrom\tstart\tend\tgene\tbits\nc\t0\t5\ta\t1\nc\t4\t9\tb\t2\n"),
        ("in.bedGraph", "c\t0\t5\t0.5\nc\t4\t9\t1.5\n"),
    ],
)
def test_the_score_is_a_weight(select, name, text):
    assert select(text, "--weight score", name).out == text.splitlines(True)[-1]


def test_bgz_is_in_blocks_that_tabix_can_index(select, tmp_path):
    text = "".join(f"c\t{n}\t{n + 1}\n" for n in range(9000))
    select(text, "-o out.bed.bgz", "in.bed")
    rest, blocks = (tmp_path / "out.bed.bgz").read_bytes(), []
    while rest:
        assert rest[12:14] == b"BC"
        size = int.from_bytes(rest[16:18], "little") + 1
        blocks.append(gzip.decompress(rest[:size]))
        rest = rest[size:]
    assert (b"".join(blocks).decode(), len(blocks), blocks[-1]) == (text, 3, b"")
    assert select(None, name="out.bed.bgz").out == text


def test_bgzf_is_whole_only_with_its_last_empty_block(select, tmp_path):
    select("c\t1\t2\n", "-o out.bed.bgz", "in.bed")
    data = (tmp_path / "out.bed.bgz").read_bytes()
    assert select(data * 2, "--capacity 2 --count", "in.bed.gz").count == 2
    select(data + data[:-28], name="in.bed.gz").refuses(1, "cut short")


@pytest.mark.parametrize("subfield", [b"", b"XY\x01\0z"])
def test_bgzf_is_cut_short_whatever_its_subfields_and_padding(select, tmp_path, subfield):
    select("c\t1\t2\n", "-o out.bed.bgz", "in.bed")
    data = (tmp_path / "out.bed.bgz").read_bytes()
    data = data[:10] + bytes([6 + len(subfield), 0]) + subfield + data[12:]
    assert select(data, "--count", "in.bed.gz").count == 1
    for padding in (0, 100):
        select(data[:-28] + bytes(padding), name="in.bed.gz").refuses(1, "cut short")


@pytest.mark.parametrize(
    ("head", "tail", "notes"),
    [
        ("", "2\t10,10,\t0,90,", 1),
        ("#chrom\tstart\tend" + "".join(f"\tf{n}" for n in range(9)) + "\n", "2\t10,10\t0,90", 1),
        ("", "1\t100,\t0,", 0),
        ("", "50", 0),  # the summit of a peak
    ],
)
def test_several_blocks_get_a_note(select, head, tail, notes):
    text = f"{head}c\t0\t100\ta\t0\t+\t0\t100\t0\t{tail}\n"
    assert select(text, name="in.bed").err.count("several blocks") == notes


def test_several_tracks_get_a_note(select):
    track = "track name=a\nchr1\t0\t5\n"
    assert "different tracks" in select(track * 2, name="in.bed").err
    assert "different tracks" not in select(track + "track name=b\n", name="in.bed").err
