"""Damaged input for the readers. Each attempt must end in a value or a clean refusal: anything else is raised.

The tests make a few hundred attempts with a fixed seed, and `python -m benchmarks fuzzing` many more.
"""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import cache
from io import BytesIO
from random import Random
from zipfile import ZipFile

from office.parsing import dates, intervals, money, numbers
from office.parsing.conventions import Conventions
from office.parsing.errors import Unreadable
from office.parsing.units import Unit
from office.spreadsheets.columns import Column, Holds
from office.spreadsheets.tables import read_table
from office.spreadsheets.writing import OutputSheet, write_csv, write_xlsx
from office.text import LANGUAGES, plain
from tariffs.rating.formulas import FormulaError, parse_condition, parse_formula
from tariffs.rating.inputs import Input, InputType
from tests.spreadsheets.spreadsheets import ALL_FORMATS, Error, Formatted, Shown, save

_SIGNS = [*"0123456789" * 3, *" .,-+%/:;()[]e'\"\\\0\n\t\u00a0\u202f−–∞²٣½ßİ\ud800{}", "9" * 31, "e999999", "NaN", "₽"]
_NUMBERS = ["1 000 000,50", "1,000,000.50", "500 000 руб.", "2,5 %", "0.57", "50,000", "-1,5 млн", ".5", "1e5"]
_NUMBERS += ["(500,00)", "1 000-00", "10 руб. 05 коп.", "$5 тыс."]
_DATES = ["01.02.2027", "1.2.27", "2027-02-01T00:00:00", "1 февраля 2027 г.", "01/02/2027 0:00", "Feb 1, 2027"]
_INTERVALS = ["1,90-2,00", "от 1,9 до 2,0", "(1, 3]", "[251, ∞)", "свыше 5 до 10 включительно", "0.1..0.99; 1.01..5"]
_FORMULAS = ["size / 0.5 * (22 - days) / 21", "min(size, 2) + max(1, months)", 'kind == "a" and not 1 < size <= 3']
_WORDS = [*_SIGNS, "size", "kind", "days", " and ", " or ", " not ", "min(", "**", "==", "<", "()", "(" * 99, "lambda"]
_CONVENTIONS = [Conventions(mark, order) for mark in (None, ".", ",") for order in (None, True, False)]
_MARKUP = [*'<>/"=&;0-.eA ', "99999999999", "-1", "NaN", "1e999", "&#0;", "<c/>", "<row>", "</v>", "_xD800_"]
_FACTS = {
    "size": Input("size", "Size", InputType.DECIMAL),
    "kind": Input("kind", "Kind", InputType.CHOICE, choices={"a": "A", "b": "B"}),
    "months": Input("months", "Months", InputType.WHOLE, built_in=True),
    "days": Input("days", "Days", InputType.WHOLE, built_in=True),
}
_COLUMNS = [
    Column("name", "Имя", holds=Holds.NAME),
    Column("sum", "Сумма", required=True, unit=Unit()),
    Column("day", "День", holds=Holds.DATE),
]
_TABLE = [
    ["Реестр, тыс. руб."],
    ["Имя", "Договор"],
    [None, "sum", "day"],
    ['"Ё;ж"', 1000.5, date(2027, 2, 1)],
    [True, Shown(0.025), Error()],
    ["Орлова Анна", Formatted(5, "0 [$€-407]"), "-"],
    ["Итого", 1005.5],
    ["Директор ____"],
]


def _mutated(text: str, pieces: list[str], random: Random) -> str:
    for _ in range(random.randint(1, 4)):
        at = random.randint(0, len(text))
        text = text[:at] + random.choice([*pieces, *[""] * 9]) + text[at + random.randint(0, 2) :]
    return text


def _say(error: Unreadable | FormulaError) -> None:
    for language in LANGUAGES:
        assert error.message.in_language(language).encode(errors="replace")


def fuzz_number(random: Random) -> bool:
    """True if the input was read. What was read must read back the same once it is stored."""
    kinds = ("decimal", "quantity", "percent", "probability", "amount", "whole")
    reader = random.choice([*(getattr(numbers, f"read_{kind}") for kind in kinds), money.read_money])
    try:
        value = reader(_mutated(random.choice(_NUMBERS), _SIGNS, random), random.choice(_CONVENTIONS))
    except Unreadable as error:
        _say(error)
        return False
    assert reader(plain(value), Conventions(".")) == value
    return True


def fuzz_date(random: Random) -> bool:
    try:
        day = dates.read_date(_mutated(random.choice(_DATES), _SIGNS, random), random.choice(_CONVENTIONS))
    except Unreadable as error:
        _say(error)
        return False
    assert 1990 <= day.year <= 2100
    return True


def fuzz_interval(random: Random) -> bool:
    reader = random.choice((intervals.read_cell, intervals.read_band, intervals.read_ranges))
    try:
        reader(_mutated(random.choice(_INTERVALS), _SIGNS, random))
    except Unreadable as error:
        _say(error)
        return False
    return True


def fuzz_formula(random: Random) -> bool:
    parse = random.choice((parse_formula, parse_condition))
    try:
        formula = parse(_mutated(random.choice(_FORMULAS), _WORDS, random), _FACTS)
        formula.evaluate({"size": Decimal("1.5"), "kind": "a", "months": 12, "days": 365})
    except FormulaError as error:
        _say(error)
        return False
    except ZeroDivisionError:  # which pricing turns into a refusal
        return False
    return True


def fuzz_file(random: Random) -> bool:
    """What was read must also be fit to write."""
    content = _sample(random.choice(ALL_FORMATS))
    if content.startswith(b"PK") and random.random() < 0.8:
        content = _with_damaged_part(content, random)
    else:
        pieces = [*map(chr, range(256)), *_MARKUP, *'";\n' * 30]
        content = _mutated(content.decode("latin-1"), pieces, random).encode("latin-1")
    try:
        table = read_table(content, _COLUMNS)
        rows = [row.cells for row in table.rows()]
    except Unreadable as error:
        _say(error)
        return False
    assert len(rows) == table.row_count
    write_csv(BytesIO(), table.header, rows, "ru")
    if random.random() < 0.2:
        write_xlsx(BytesIO(), [OutputSheet("1", table.header, rows)])
    return True


@cache
def _sample(kind: str) -> bytes:
    return bytes(save(kind, _TABLE, merged=["A2:A3", "B2:C2"], hidden=[5]))  # type: ignore[no-untyped-call]


def _with_damaged_part(content: bytes, random: Random) -> bytes:
    """Damage to a zip file's bytes seldom gets past its checksums, so a part inside is damaged instead."""
    damaged = BytesIO()
    with ZipFile(BytesIO(content)) as source, ZipFile(damaged, "w") as target:
        names = source.namelist()
        victim = random.choice([*names, *[name for name in names if "sheet1" in name or name == "content.xml"] * 9])
        for name in names:
            part = source.read(name).decode("latin-1")
            if name == victim and name.endswith(".bin"):
                part = _mutated(part, list(map(chr, range(256))), random)
            elif name == victim:
                fields = part.split('"')
                at = random.randrange(len(fields))
                fields[at] = random.choice((_mutated(fields[at], _MARKUP, random), random.choice(_MARKUP)))
                part = '"'.join(fields)
            target.writestr(name, part.encode("latin-1"))
    return damaged.getvalue()


FUZZERS: dict[str, Callable[[Random], bool]] = {
    "numbers": fuzz_number,
    "dates": fuzz_date,
    "intervals": fuzz_interval,
    "formulas": fuzz_formula,
    "files": fuzz_file,
}
