"""Files that are damaged, of another kind, or past a limit."""

import random
import tracemalloc
from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest

from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.tables import Column, read_table
from tests.spreadsheets.spreadsheets import ALL_FORMATS, FORMATS, WORKBOOKS, rewritten, save

COLUMNS = [Column("name", "name", required=True)]
ROWS = [["name", "sum"], ["Иванов", 1], ["Петров", 2], ["Сидоров", 3]]
SHEET = "xl/worksheets/sheet1.xml"


def with_rows(xml):
    return rewritten(save("xlsx", ROWS), SHEET, lambda old: old.replace(b"</sheetData>", xml + b"</sheetData>"))


def refusal_and_peak(content):
    tracemalloc.start()
    try:
        with pytest.raises(Unreadable) as refusal:
            read_table(content, COLUMNS)
        return str(refusal.value), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\r\n;;\r\n", "empty"),
        (b"%PDF-1.7\n", "not a table"),
        (b"<html><p>name", "not a table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\0", "not a table"),
        ("name\nИванов\n".encode() + "Петров\n".encode("cp1251"), "mixes encodings"),
        (b"name;sum\n" + b"Smith;1000\n" * 20 + b"Jo\0nes;100\n", "damaged"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"MIME-Version: 1.0\r\nContent-Type: multipart/related\r\n\r\n<html>", "web page.*save it as xlsx"),
        (b"From: <Saved by Blink>\nSubject: list\nMIME-Version: 1.0\n", "web page"),
        (b"\x09\x04\x06\x00\0\0\x10\0\0\0", "Excel 4 or older"),
    ],
    ids=range(12),
)
def test_what_is_not_a_table_is_refused_with_its_cause(content, cause):
    with pytest.raises(Unreadable, match=cause):
        read_table(content, COLUMNS)


@pytest.mark.parametrize("kind", ALL_FORMATS)
def test_a_file_with_random_damage_is_read_or_cleanly_refused(kind):
    chance, whole, refused = random.Random(5), save(kind, ROWS), 0
    for _ in range(150):
        damaged = bytearray(whole)
        for _ in range(3):
            damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        try:
            table = read_table(bytes(damaged), COLUMNS)
        except Unreadable:
            refused += 1
        else:
            assert len(list(table.rows())) == table.row_count
    assert refused


def test_a_file_over_200_mb_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("w+b") as file:
        file.truncate(200 * 1024 * 1024 + 1)
        with pytest.raises(Unreadable, match="larger than 200 MB"):
            read_table(file, COLUMNS)


@pytest.mark.parametrize("kind", ALL_FORMATS)
def test_200_columns_are_read_and_201_are_not(kind):
    header = ["name", *(f"column {number}" for number in range(199))]
    assert len(read_table(save(kind, [header]), COLUMNS).header) == 200
    with pytest.raises(Unreadable, match="Row 1 goes past the limit of 200 columns"):
        read_table(save(kind, [[*header, "one more"]]), COLUMNS)


def test_a_csv_file_of_over_a_million_rows_is_refused():
    with pytest.raises(Unreadable, match="more than 1,000,000 rows"):
        read_table(b"name\n" + b"a\n" * 1_000_500, COLUMNS)


@pytest.mark.parametrize("kind", FORMATS)
def test_the_limit_on_rows_is_exact_and_leaves_out_a_total(kind, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS" if kind == "csv" else "MAX_WORKBOOK_ROWS", 3)
    assert read_table(save(kind, [*ROWS, ["Итого", 6]]), COLUMNS).row_count == 3
    with pytest.raises(Unreadable, match="3 rows"):
        read_table(save(kind, [*ROWS, ["Козлов", 4]]), COLUMNS)


def test_a_workbook_of_over_200_000_rows_is_refused():
    with pytest.raises(Unreadable, match="at most 200,000 rows"):
        read_table(with_rows(b"<row><c><v>1</v></c></row>" * 201_000), COLUMNS)


def test_an_ods_row_that_claims_a_billion_copies_is_refused():
    repeated = b'<table:table-row table:number-rows-repeated="1000000000">'
    content = rewritten(save("ods", ROWS), "content.xml", lambda old: old.replace(b"<table:table-row>", repeated))
    with pytest.raises(Unreadable, match="at most 200,000 rows"):
        read_table(content, COLUMNS)


@pytest.mark.parametrize("line", [b"a" * 20_000_000, b"," * 20_000_000, b'"\n",' * 5_000_000], ids=range(3))
def test_an_endless_row_is_refused_in_little_memory(line):
    message, peak = refusal_and_peak(b"name,sum\n" + line)
    assert "Row 2 is longer than 32,767 characters" in message
    assert peak < 10_000_000


def test_a_stray_cell_in_the_far_corner_of_a_sheet_is_refused_in_little_memory():
    book, file = openpyxl.Workbook(), BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "name", "x"
    book.save(file)
    message, peak = refusal_and_peak(file)
    assert "Row 1048576 goes past the limit of 200 columns" in message
    assert peak < 10_000_000


def test_a_workbook_that_unpacks_to_too_much_is_refused(monkeypatch):
    padded = with_rows(b" " * 6_000_000)
    with pytest.raises(Unreadable, match="unpacks to more than 4 MB"):
        read_table(padded, COLUMNS)
    monkeypatch.setattr(limits, "MAX_UNPACKED_SIZE", 2 * limits.MEGABYTE)
    with pytest.raises(Unreadable, match="limit of 2 MB"):
        read_table(padded, COLUMNS)


def test_an_entity_never_brings_a_local_file_into_a_cell(tmp_path):
    (tmp_path / "private.txt").write_text("private")
    doctype = f'<!DOCTYPE worksheet [<!ENTITY e SYSTEM "{(tmp_path / "private.txt").as_uri()}">]><worksheet'
    content = with_rows(b'<row><c t="inlineStr"><is><t>a&e;</t></is></c></row>')
    content = rewritten(content, SHEET, lambda old: old.replace(b"<worksheet", doctype.encode()))
    assert list(read_table(content, COLUMNS).rows())[-1].cells[0] == "a"


def test_a_workbook_whose_rows_are_out_of_order_is_refused():
    damaged = BytesIO()
    with ZipFile(BytesIO(save("xlsx", [["a", "b"], [1, 2], [3, 4]]))) as source, ZipFile(damaged, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b'<row r="2"', b'<row r="9"'))
    with pytest.raises(Unreadable, match="damaged"):
        read_table(damaged.getvalue())


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_workbook_that_was_cut_short_is_refused(kind):
    with pytest.raises(Unreadable, match="damaged"):
        read_table(save(kind, ROWS)[:1000], COLUMNS)
