"""rate_file on a million CSV rows and on a hundred thousand; and files past a limit."""

from collections.abc import Iterator
from pathlib import Path
from statistics import mean
from zipfile import ZIP_DEFLATED, ZipFile

from benchmarks.rig.commands import Cost, run_command
from benchmarks.rig.figures import Figure
from benchmarks.rig.portfolios import PRODUCT, passenger_tariff, write_portfolio
from office.spreadsheets.limits import MAX_FILE_SIZE, MAX_ROWS, MAX_UNPACKED_SIZE, MEGABYTE

SMALL = MAX_ROWS // 10


def measure(scratch: Path) -> Iterator[Figure]:
    def rate(source: Path, exit_code: int = 0) -> Cost:
        cost = run_command("rate_file", PRODUCT, source, "--output", scratch / "result.csv")
        assert cost.exit_code == exit_code, cost.output
        return cost

    small, large = write_portfolio(scratch / "small.csv", passenger_tariff(), SMALL), scratch / "large.csv"
    header, *rows = small.read_bytes().splitlines(keepends=True)
    with large.open("wb") as file:  # nothing remembers as many as 100 000 values, so repeating them spares no work
        file.writelines([header, *rows * (MAX_ROWS // SMALL)])
    before, million, after = rate(small), rate(large), rate(small)
    small_seconds = mean((before.cpu_seconds, after.cpu_seconds))
    yield Figure("100 000 rows, start-up included", small_seconds, "s of CPU")
    yield Figure(f"1 000 000 rows ({large.stat().st_size // MEGABYTE} MB)", million.cpu_seconds, "s of CPU")
    yield Figure("a million rows against 100 000", million.cpu_seconds / small_seconds, "×", at_most=11)
    yield Figure("memory for 100 000 rows", before.peak_megabytes, "MB")
    yield Figure("memory for a million rows", million.peak_megabytes, "MB", at_most=300)
    for name, source in _files_past_limits(large):
        refusal = rate(source, exit_code=2)
        yield Figure(f"refusing {name}", refusal.cpu_seconds, "s of CPU")
        yield Figure("  in memory of", refusal.peak_megabytes, "MB", at_most=300)


def _files_past_limits(million: Path) -> Iterator[tuple[str, Path]]:
    with million.open("ab") as file:
        file.write(b"P,2027-01-01\r\n" * 1000)
    yield "1 001 000 rows", million
    with million.open("wb") as file:
        file.writelines([b"x" * MEGABYTE] * (MAX_FILE_SIZE // MEGABYTE))
    yield "200 MB on one line", million
    with (
        ZipFile(million, "w", ZIP_DEFLATED, compresslevel=1) as workbook,
        workbook.open("xl/workbook.xml", "w") as part,
    ):
        part.writelines([b" " * MEGABYTE] * (MAX_UNPACKED_SIZE // MEGABYTE + 1))
    yield "a workbook that unpacks to over 1 GB", million
