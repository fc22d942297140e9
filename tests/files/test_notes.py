"""An assumption that can change the answer gets a note, and a sound file gets none."""

import io
import json

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.files.running import read


def notes(content, **flags):
    return "\n".join(read(content, **flags).table.notes)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("dzień;start;end\npon;9:00;10:00\nwt;9:00;10:00", "'dzień' ('pon')"),
        ("曜日,start,end\n月,9:00,10:00\n火,9:00,10:00", "'曜日' ('月')"),
        ("a,0900,1000\nb,0900,1000", "column 1 ('a')"),
        ("Gün,time\nSalı,9:00-10:00\nCuma,9:00-10:00", "'Gün' ('Salı')"),  # noqa: RUF001
        ("dag;start;end\nma;9.30;10.15\ndi;9.30;10.15", "'dag' ('ma')"),
        ("dag,time\nma,9-10\ndi,10-12", "'dag' ('ma')"),
        ("n,time,minutes\n1,9:00,5\n2,9:00,5", "'n' ('1')"),
        ("start,end\n9:00,10:00\n9:00,10:00", ""),
    ],
)
def test_clock_times_with_no_day_are_one_day(text, named):
    assert "one day" in notes(text)
    assert named in notes(text)
    assert "one day" not in notes(text, day="")


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("day,start,end\nMon,9:00,10:00\nTue,9:00,10:00", {"by": ("day",)}),
        ("date,start,end\n2026-03-02,9:00,10:00\n2026-03-03,9:00,10:00", {}),
        ("start,end\n09:00,10:00\n75:00,80:00", {"time_format": "%M:%S"}),
        ("start,end,thickStart,floor\n100,200,150,1\n300,400,350,2", {}),
        ("room,start,end,seats\n1,1,5,20\n2,5,9,30", {}),
        ("start,end,title\n1,2,A talk on noise cancellation\n2,3,Cancellous bone", {}),
        ("start,end,rate\n1,2,Free cancellation\n2,3,Non-cancellable", {}),
        ("start,end,previous_cancellations,cancellation_policy\n1,2,3,strict", {}),
        ("start,end,ticket\n1,2,free", {}),
        ('start,end,who\n1,2,"Ng, Ida"\n1,2,"Ng, Bo"', {"by": ("who",)}),
        ("start,end,fee\n1,2,5 USD\n2,3,6 USD", {"weight": "fee"}),
    ],
)
def test_nothing_is_said_where_nothing_is_assumed(text, flags):
    assert notes(text, **flags) == ""


@pytest.mark.parametrize(
    ("name", "absent", "present"),
    [
        ("kind", "Booking cancelled", "Booking"),
        ("Titel", "Yoga für alle (abgesagt)", "Yoga"),
        ("Notiz", "vom Gast am Montag storniert", ""),
        ("État", "Annulée", "Confirmée"),
        ("Ã‰tat", "AnnulÃ©e", "ConfirmÃ©e"),
        ("x", "Annul\ufffde", "Confirm\ufffde"),
        ("x", "ANNULE\u0301", "OK"),
        ("Tipo", "Cancelación", "Reserva"),
        ("stato", "annullato", "confermato"),
        ("x", "geannuleerd", "bevestigd"),
        ("x", "ODWOŁANE", "ok"),
        ("x", "Отменено", "да"),
        ("状態", "キャンセル", "確定"),
        ("Annulé", "oui", "non"),
        ("Storniert", "ja", "nein"),
        ("guestCancelled", "true", "false"),
        ("cancelled_by_guest", "1", "0"),
        ("vom Gast storniert", "ja", "nein"),
        ("AnnulÃ©", "oui", "non"),
        ("guestCancelledAt", "2026-03-01", ""),
        ("No-show", "x", ""),
        ("cancelled_at", "2026-03-01", ""),
    ],
)
def test_cancelled_rows_are_pointed_out_in_any_column(select, name, absent, present):
    text = f"start,end,{name}\n1,2,{absent}\n2,3,{present}\n"
    first = select(text, "--count")
    assert first.count == 2
    second = select(text, first.err.rpartition("pass ")[2])
    assert second.out == f"start,end,{name}\n2,3,{present}\n"
    assert "--where" not in second.err


def test_in_an_unknown_language_the_rarer_answer_is_the_yes():
    assert notes("start,end,peruttu\n1,2,ei\n2,3,kyllä\n3,4,ei").endswith("'peruttu!=kyllä'")


@pytest.mark.parametrize(
    "word",
    [
        *("CANCELLED", "cxl", "No Show", "Storno", "abgesagt", "anulado", "Annulé", "avbokad"),
        *(
            "aflyst",
            "peruttu",
            "odwołane",
            "zrušeno",
            "İPTAL",
            "отмена".upper(),
            "キャンセル",
            "取消",
            "취소",
        ),
    ],
)
def test_one_cancelled_row_is_found_in_a_large_file(word):
    rows = [f"a,{n},{n + 1},{word * (n == 30_001)}\n" for n in range(40_000)]
    assert "1 row takes part although 'x' says" in notes("who,start,end,x\n" + "".join(rows))


@pytest.mark.parametrize("value", ["cancelled", ["vip", "cancelled"]])
def test_one_cancelled_row_is_found_in_large_json(value):
    rows = ({"start": n, "end": n + 1, "x": value * (n == 15_001)} for n in range(20_000))
    assert "1 row takes part although 'x' says" in notes("\n".join(map(json.dumps, rows)))


@pytest.mark.parametrize("value", ["cancelled", ["vip", "cancelled"]])
def test_one_cancelled_row_is_found_in_large_parquet(value):
    rows = [{"start": n, "end": n + 1, "n": n, "x": value * (n == 15_001)} for n in range(20_000)]
    pq.write_table(pa.Table.from_pylist(rows), data := io.BytesIO())
    assert "1 row takes part although 'x' says" in notes(data.getvalue())


def test_the_note_on_one_day_names_no_column_that_cannot_part_days():
    text = (
        "dag,who,fee,cost,n,at,start,end\nma,a,90,$5,1,8:00,9:00,9:30\ndi,b,120,$7,2,8:30,9:00,9:30"
    )
    assert "; if 'dag' ('ma') gives" in notes(text, needs=("who",), weight="n")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Ng;Orr", "Ng;Poe"),
        ("Ng, Orr", "Orr, Poe"),
        ("A + B", "B"),
        ("Ng and Orr", "Orr"),
        ("佐藤、鈴木", "鈴木"),
        ("Ng\nOrr", "Orr"),
        ("{Ng,Orr}", "{Poe}"),
        ("[Ng, Orr]", "[]"),
        ("['Ng', 'Orr']", "['Poe']"),
    ],
)
def test_a_list_is_not_taken_as_one_resource_in_silence(one, other):
    assert "--needs who" in notes(f'start,end,who\n1,2,"{one}"\n1,2,"{other}"', by=("who",))


@pytest.mark.parametrize(
    ("flags", "note"),
    [
        ("--gap 9 --gap=0", "--gap is given 2 times, and only the last counts: '0'\n"),
        (
            "--no-header --header",
            "--header/--no-header is given 2 times, and only the last counts\n",
        ),
        ("--by start --by end --count", ""),
    ],
)
def test_a_flag_given_twice(select, flags, note):
    done = select("start,end\n1,2\n2,3\n", f"{flags} --count")
    assert (done.count, done.err) == (2, note)


def test_blocks_of_bed12_are_pointed_out():
    row = "c\t0\t100\ta\t0\t+\t0\t100\t0\t{}\t10,10\t0,90\n".format
    assert "several blocks" in notes(row(2), name="in.bed")
    assert "several blocks" in notes(row(10), name="in.bed")
    assert notes(row(1), name="in.bed") == ""
