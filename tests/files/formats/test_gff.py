import pytest

from tests.files.running import faults, read, spans

VERSION = "##gff-version 3\n"
ROWS = [
    "s\tx\tgene\t1\t10\t5\t+\t.\tID=a;Name=A%3B1\n",
    's\tx\tgene\t10\t20\t9\t-\t.\tID=b;Note="odd\n',
    "s\tx\tgene\t21\t21\t1\t.\t.\t.\n",
    "t\tx\tgene\t1\t10\t2\t+\t.\tID=d\n",
]
GFF = VERSION + "".join(ROWS)
KEPT = "".join(ROWS[n] for n in (0, 2, 3))
GTF = 's\tx\texon\t1\t10\t.\t+\t.\tgene_id "g;1"; tag "a"; tag "b";\n'


@pytest.mark.parametrize("name", ["in.gff3", "IN.GFF", "in.gtf", "in.tsv", "-"])
@pytest.mark.parametrize("version", [VERSION, ""])
def test_by_sequence_with_ends_included(select, name, version):
    assert select(version + "".join(ROWS), "--strict", name).out == VERSION + KEPT


@pytest.mark.parametrize("tail", ["##FASTA\n>s\nACGT\n", ">s 1 2\nACGT\n"])
def test_directives_stay_and_sequences_go(select, tail):
    head = "##gff-version 3.1.26\n##sequence-region s 1 99\n"
    text = head + "# a comment\n" + "###\n".join(ROWS) + tail
    assert select(text, "--strict", "in.gff").out == head + KEPT


def test_gtf_comes_out_as_gtf(select):
    assert select("#!genome-build x\n" + GTF * 2, name="-").out == "#!genome-build x\n" + GTF


def test_a_short_line_is_bad():
    assert "nine fields" in faults(read(GFF + "s\tx\tgene\t30\t40\n", "in.gff3"))[6]


def test_the_score_is_a_weight(select):
    assert select(GFF, "--weight score", "in.gff3").out == VERSION + "".join(ROWS[1:])


def test_a_flag_can_name_an_attribute(select):
    assert select(GFF, "--where 'name=a;1'", "in.gff3").out == VERSION + ROWS[0]
    assert select(GTF + GTF.replace("g;1", "g2"), "--by gene_id --count", "in.gtf").count == 2


def test_mixed_types_get_a_note_whose_advice_works(select):
    text = GFF + "s\tx\texon\t2\t3\t.\t+\t.\tParent=a\n"
    assert "--where type=gene" in select(text, name="in.gff3").err
    done = select(text, "--where type=gene", "in.gff3")
    assert (done.out, "types" in done.err) == (VERSION + KEPT, False)


def test_annotate_adds_attributes_once(select):
    once = select(GFF, "--annotate", "in.gff3").out
    assert [line.split("\t")[8] for line in once.splitlines()[1:4]] == [
        "ID=a;Name=A%3B1;selected=true",
        'ID=b;Note="odd;selected=false;blocked_by=2',
        "selected=true",
    ]
    assert select(once, "--annotate", "in.gff3").out == once
    assert select(GTF, "--annotate", "in.gtf").out == GTF[:-1] + ' selected "true";\n'


def test_to_bed_and_back_loses_no_base(select, tmp_path):
    select(GFF, "-o out.bed", "in.gff3")
    assert (tmp_path / "out.bed").read_text() == (
        "s\t0\t10\tA;1\t5\t+\ns\t20\t21\t.\t1\t.\nt\t0\t10\td\t2\t+\n"
    )
    select(None, "-o out.gff3", "out.bed")
    back = (tmp_path / "out.gff3").read_text()
    assert back.startswith(VERSION + "s\t.\tregion\t1\t10\t5\t+\t.\tName=A%3B1\n")
    assert spans(back) == [(1, 10), (21, 21), (1, 10)]


@pytest.mark.parametrize(("closed", "span"), [("left", (6, 9)), ("both", (5, 9))])
def test_a_plain_table_keeps_its_length(select, tmp_path, closed, span):
    select("chrom,start,end\ns,5,9\n", f"--by chrom --closed {closed} -o out.gff3")
    assert spans((tmp_path / "out.gff3").read_text()) == [span]


def test_between_gtf_and_gff3(select, tmp_path):
    select(GTF, "-o out.gff3", "in.gtf")
    assert (tmp_path / "out.gff3").read_text().endswith("\tgene_id=g%3B1;tag=a,b\n")
    select(GFF, "-o out.gtf", "in.gff3").refuses(2, "write .gff3")


def features(*rows):
    return VERSION + "".join("{}\tx\t{}\t{}\t{}\t.\t+\t.\t{}\n".format(*row) for row in rows)


@pytest.mark.parametrize(
    ("flags", "starts"),
    [
        ("--where Parent=b", [1, 11]),
        ("--where Parent!=a", [11, 21]),
        ("--where Parent=a,b", [1, 21]),
        ("--pinned Parent=b --weight start --gap 99", None),
    ],
)
def test_an_attribute_may_have_several_values(select, flags, starts):
    parents = enumerate(("Parent=a,b", "Parent=b", "Parent=a%2Cb"))
    done = select(features(*(("s", "exon", 10 * n + 1, 10 * n + 5, x) for n, x in parents)), flags)
    if starts is None:
        done.refuses(1, "lines 2", "and 3", "are pinned")
    else:
        assert [start for start, _ in spans(done.out)] == starts


def test_a_feature_that_wraps_is_bad_only_on_its_circular_sequence(select):
    text = features(
        ("p", "gene", 90, 110, "ID=a"),
        ("p", "region", 1, 100, "ID=p;Is_circular=true"),
        ("p", "CDS", 90, 100, "ID=b"),
        ("q", "gene", 90, 110, "ID=c"),
    )
    assert list(faults(read(text))) == [2]
    assert select(text, "--where type=CDS --strict --count").count == 1


def test_lines_of_one_feature_get_a_note_only_if_they_take_part(select):
    text = features(("s", "gene", 1, 9, "ID=g"), *(("s", "CDS", n, n, "ID=c") for n in (1, 5)))
    assert "lines 3 and 4 share their ID" in select(text, "--where type=CDS").err
    assert "--together" not in select(text, "--where type=gene").err
    exons = GTF.replace("gene_id", "transcript_id") * 2
    assert "--together transcript_id" in select(exons, name="in.gtf").err


def test_a_sequence_is_named_without_its_escapes(select):
    text = features(("a%20b", "gene", 1, 9, "."), ("c", "gene", 1, 9, "."))
    assert select(text, "--where 'seqid=a b'").out == features(("a%20b", "gene", 1, 9, "."))


@pytest.mark.parametrize(
    ("flags", "starts"),
    [
        ("--where 'n>0.5'", [1, 21]),
        ("--where 'n<=0.2'", [1, 11]),
        ("--where 'n>=1' --where 'n<2'", [21]),
    ],
)
@pytest.mark.parametrize(
    "lists", [("n=0.1,0.6", "n=0.2", "n=1,200"), ("n 0.1; n 0.6;", "n 0.2;", 'n "1"; n "200";')]
)
def test_each_value_is_compared(select, flags, starts, lists):
    text = features(*(("s", "gene", 10 * n + 1, 10 * n + 5, x) for n, x in enumerate(lists)))
    assert [start for start, _ in spans(select(text, f"{flags} --strict").out)] == starts


def test_a_value_that_cannot_be_compared_is_shown(select):
    values = ("n=1,2", "n=3,many,4", "ID=a", "n=9", "n=few")
    done = select(features(*(("s", "gene", 1, 5, x) for x in values)), "--where 'n>1' --count")
    assert done.count == 1
    assert "line 3: the 'n' value 'many' is not" in done.err
    assert "line 4: the 'n' value is empty" in done.err
    assert "line 6: the 'n' value 'few' is not" in done.err
    assert "of 2 intervals; 3 rows skipped" in done.err


@pytest.mark.parametrize("flag", ["weight", "quantity"])
@pytest.mark.parametrize("values", ["1,200", "1,0"])
def test_several_values_are_not_one_number(flag, values):
    text = features(("s", "gene", 1, 5, f"n={values}"), ("s", "gene", 7, 9, "n=1"))
    assert list(faults(read(text, **{flag: "n"}))) == [2]


def test_gff2_lists_values_with_spaces(select):
    text = GTF.replace('tag "a"; tag "b"', 'tag "a" "b c"')
    assert select(text, "--where 'tag=b c' --count", "in.gtf").count == 1


def test_an_attribute_that_is_named_as_a_field_is(select):
    text = features(("s", "gene", 1, 5, "type=a"), ("s", "gene", 1, 5, "type=b"))
    assert select(text, "--by attributes.type --count").count == 2


@pytest.mark.parametrize(
    ("name", "start", "end", "note"),
    [
        ("a%20b", 90, 101, "line 3 runs outside its ##sequence-region, 11 to 100"),
        ("a%20b", 10, 20, "line 3 runs outside its ##sequence-region, 11 to 100"),
        ("a%20b", 11, 100, None),
        ("other", 1, 500, None),
        ("other", 0, 5, "line 3 runs outside its sequence"),
    ],
)
def test_a_feature_outside_its_sequence_counts_with_a_note(name, start, end, note):
    text = features((name, "gene", start, end, "."))
    found = read(text.replace(VERSION, VERSION + "##sequence-region a%20b 11 100\n"))
    assert found.ends.tolist() == [end]
    assert [each.partition(", but")[0] for each in found.table.notes] == [note] * bool(note)


@pytest.mark.parametrize(("start", "mark"), [(10, "Is_circular=true"), (1, "not_circular=true")])
def test_only_a_sequence_s_own_line_makes_it_circular(start, mark):
    assert len(spans(features(("s", "gene", start, 50, mark), ("s", "gene", 60, 70, ".")))) == 2


@pytest.mark.parametrize(("gap", "notes"), [("M8 D3 M6", 1), ("M3 F1 M4", 1), ("M8 I1 M6", 0)])
def test_a_gap_that_skips_bases_gets_a_note(select, gap, notes):
    text = features(("s", "match", 1, 30, f"Gap={gap};ID=D1"), ("s", "gene", 40, 50, "."))
    assert select(text).err.count("Gap") == notes
    assert "Gap" not in select(text, "--where type=gene").err


def test_the_pieces_of_one_parent_get_a_note_whose_advice_works(select):
    pieces = [(1, 5, "Parent=a"), (11, 15, "Parent=a"), (21, 25, "Parent=a"), (2, 3, "Parent=b")]
    text = features(*(("s", "match_part", *each) for each in pieces))
    assert "--together Parent" in select(text).err
    assert spans(select(text, "--together Parent").out) == [each[:2] for each in pieces[:3]]
    assert "--together" not in select(text.replace("match_part", "mRNA")).err


def test_features_after_the_sequences_get_a_note(select):
    whole = GFF + "##FASTA\n>s\t1\t2\nACGT\n"
    assert "FASTA" not in select(whole).err
    assert "features from line 10 on are left out" in select(whole * 2).err


@pytest.mark.parametrize("flag", ["--together", "--one-of"])
def test_several_values_are_one_label_with_a_note(select, flag):
    text = features(("s", "exon", 1, 5, "Parent=a,b"), ("s", "exon", 7, 9, "Parent=a"))
    done = select(text, f"{flag} Parent --count")
    assert (done.count, "'a,b' in 'Parent' counts as one label" in done.err) == (2, True)
