"""rate_file from and into xlsx, beside CSV and python-calamine; and workbooks at their limits."""

import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.management import call_command
from python_calamine import CalamineWorkbook

from benchmarks.rig.commands import Cost, run_command
from benchmarks.rig.figures import Figure, time_in_turns
from benchmarks.rig.portfolios import PRODUCT, passenger_tariff, premiums_in, write_portfolio, write_workbook
from office.spreadsheets.limits import MAX_MERGES, MAX_WORKBOOK_ROWS

ROWS = MAX_WORKBOOK_ROWS // 10
ROUNDS = 5
_SHEET = "xl/worksheets/sheet1.xml"


def measure(scratch: Path) -> Iterator[Figure]:
    text = write_portfolio(scratch / "small.csv", passenger_tariff(), ROWS)
    workbook = write_workbook(scratch / "small.xlsx", passenger_tariff(), ROWS)
    yield from _speed(text, workbook)
    yield from _limits(text, workbook)


def _speed(text: Path, workbook: Path) -> Iterator[Figure]:
    def rate(source: Path, result: str) -> None:
        call_command("rate_file", PRODUCT, str(source), output=str(source.with_name(result)), verbosity=0)

    candidates = {
        "CSV to CSV": lambda: rate(text, "one.csv"),
        "xlsx to CSV": lambda: rate(workbook, "other.csv"),
        "CSV to xlsx": lambda: rate(text, "result.xlsx"),
        "python-calamine, only reading": lambda: CalamineWorkbook.from_path(workbook).get_sheet_by_index(0).to_python(),
    }
    seconds = time_in_turns(candidates, ROUNDS)
    pairs = zip(premiums_in(text.with_name("one.csv")), premiums_in(text.with_name("other.csv")), strict=True)
    yield Figure(f"premiums that differ, of {ROWS}", sum(one != other for one, other in pairs), at_most=0)
    for name, spent in seconds.items():
        yield Figure(name, ROWS / spent, "rows/s")
    for name in ("xlsx to CSV", "CSV to xlsx"):
        yield Figure(f"{name} against CSV to CSV", seconds[name] / seconds["CSV to CSV"], "×", at_most=3)


def _limits(text: Path, small: Path) -> Iterator[Figure]:
    def rate(source: Path, result: str = "result.csv", exit_codes: tuple[int, ...] = (0,)) -> Cost:
        cost = run_command("rate_file", PRODUCT, source, "--output", text.with_name(result))
        assert cost.exit_code in exit_codes, cost.output
        return cost

    large = write_workbook(small.with_name("large.xlsx"), passenger_tariff(), MAX_WORKBOOK_ROWS)
    tenth, whole = rate(small, "result.xlsx"), rate(large, "result.xlsx")
    yield Figure(f"xlsx to xlsx, {MAX_WORKBOOK_ROWS} rows", whole.cpu_seconds, "s of CPU")
    yield Figure("  against a tenth of them", whole.cpu_seconds / tenth.cpu_seconds, "×", at_most=11)
    yield Figure("  in memory of", whole.peak_megabytes, "MB", at_most=300)
    pairs = (f"{column}{row}:{column}{row + 1}" for row in range(2, MAX_WORKBOOK_ROWS, 2) for column in "ADEFG")
    cases = {
        f"the same rows, with {MAX_MERGES} merged ranges": (large, pairs, (0, 1)),
        "refusing a million merged ranges": (small, (f"Y{row}:Z{row}" for row in range(1, 10**6 + 1)), (2,)),
        f"refusing one range over a whole sheet of {ROWS} rows": (small, ["A1:XFD1048576"], (2,)),
    }
    for name, (source, ranges, exit_codes) in cases.items():
        cost = rate(_with_merges(source, ranges), exit_codes=exit_codes)
        yield Figure(name, cost.cpu_seconds, "s of CPU")
        yield Figure("  in memory of", cost.peak_megabytes, "MB", at_most=300)


def _with_merges(source: Path, ranges: Iterable[str]) -> Path:
    path = source.with_name("merged.xlsx")
    merges = "".join(f'<mergeCell ref="{cells}"/>' for cells in ranges)
    with ZipFile(source) as original, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as merged:
        for name in original.namelist():
            with original.open(name) as part, merged.open(name, "w") as copy:
                if name == _SHEET:
                    copy.write(
                        part.read().replace(b"</sheetData>", f"</sheetData><mergeCells>{merges}</mergeCells>".encode())
                    )
                else:
                    shutil.copyfileobj(part, copy)
    return path
