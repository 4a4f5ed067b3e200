import gc
import os
import shutil
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, NoReturn, cast

from django.core.management.base import BaseCommand, CommandError

from office.faults import Refused
from office.i18n import current_language
from office.parsing.errors import Unreadable
from office.spreadsheets.limits import MAX_FILE_SIZE
from office.spreadsheets.tables import SheetRow, SheetTable
from office.text import LANGUAGES, Listed, Message, Wording
from tariffs.batches import read_batch
from tariffs.versions.in_force import published_versions
from underwriting.portfolio.pricing.results import column_notes, write_result_csv, write_result_xlsx
from underwriting.portfolio.pricing.rows import BatchPricer, todays_first

SOME_REFUSED, CANNOT_READ = 1, 2
STANDARD_STREAM = "-"
_PROGRESS_ROWS = 2_000
_SHOWN_ERRORS = 5
_ALLOCATIONS_BEFORE_COLLECTION = 20_000  # at the usual 700, each batch of rows is searched for garbage in vain


class Command(BaseCommand):
    help = "Price each row of a file. Exits with 0 if all are priced, 1 if some are refused, 2 if it cannot be read."
    requires_system_checks = []  # they import every page, which takes longer than most files

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("product", metavar="PRODUCT", help="the product's code")
        parser.add_argument("file", metavar="FILE", help="CSV or a workbook; - for standard input")
        parser.add_argument(
            "--output",
            "-o",
            metavar="OUT",
            default=STANDARD_STREAM,
            help="a .csv or .xlsx file, or - for CSV on standard output (the default)",
        )
        parser.add_argument("--language", choices=LANGUAGES, help="of the errors and the summary (default: ru)")

    def handle(self, *, product: str, file: str, output: str, language: str | None, **options: Any) -> None:
        self.language = language or current_language()
        self.stderr.style_func = None
        gc.set_threshold(_ALLOCATIONS_BEFORE_COLLECTION)
        try:
            pricer = self._rate(product, file, output)
        except Unreadable as error:
            self._stop(error.message)
        except Refused as refusal:
            self._stop(refusal.message)
        except BrokenPipeError:  # as into `head`
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(CANNOT_READ)
        except OSError as error:
            self._stop(Message("Cannot use {path}: {why}.", path=error.filename or output, why=error.strerror))
        if options["verbosity"]:
            self._summarise(pricer)
        if pricer.totals.refused:
            sys.exit(SOME_REFUSED)

    def _rate(self, product: str, file: str, output: str) -> BatchPricer:
        suffix = Path(output).suffix.lower()
        if output != STANDARD_STREAM and suffix not in (".csv", ".xlsx"):
            self._stop(Message("The result's name must end in .csv or .xlsx, or be - for standard output."))
        versions = published_versions(product)
        with _opened(file) as source, self._target(output) as target:
            self.table = read_batch(source, todays_first(versions))
            pricer = BatchPricer(versions, self.table, for_plain_csv=suffix != ".xlsx")
            rows = pricer.results(self._with_progress(self.table) if self.stderr.isatty() else self.table.rows())
            if suffix == ".xlsx":
                write_result_xlsx(target, pricer.columns, rows, self.language)
            else:
                write_result_csv(target, pricer.columns, rows, self.language, style="plain")
        return pricer

    @contextmanager
    def _target(self, output: str) -> Iterator[IO[bytes]]:
        """Open the result. A file appears only once it is whole: a failed run spoils nothing, and OUT may be FILE."""
        if output == STANDARD_STREAM:
            yield cast("IO[bytes]", self.stdout.buffer)
            self.stdout.flush()
            return
        path = Path(output).resolve()
        partial = path.with_name(f".{path.name[:100]}.{os.getpid()}")
        try:
            with partial.open("wb") as target:
                yield target
            if path.exists():
                shutil.copymode(path, partial)
            partial.replace(path)
        except OSError as error:
            error.filename = output if error.filename == str(partial) else error.filename
            raise
        finally:
            partial.unlink(missing_ok=True)

    def _with_progress(self, table: SheetTable) -> Iterator[SheetRow]:
        for done, row in enumerate(table.rows()):
            if done % _PROGRESS_ROWS == 0:
                counts = Message("Rows done: {done} of {total}", done=done, total=table.row_count)
                self.stderr.write(
                    f"\r{100 * done // table.row_count:3}%  {counts.in_language(self.language)}", ending=""
                )
                self.stderr.flush()
            yield row
        self.stderr.write("\r\x1b[K", ending="")

    def _summarise(self, pricer: BatchPricer) -> None:
        totals = pricer.totals
        counts = Message(
            "Rows priced: {priced}. Refused: {refused}. Total premium: {premium}.",
            priced=totals.priced,
            refused=totals.refused,
            premium=Listed(totals.amounts or [0], "; "),
        )
        lines = [*self.table.notes, *column_notes(pricer.columns), *totals.first_errors[:_SHOWN_ERRORS]]
        if totals.referred or totals.warned:
            flagged = Message(
                "Rows that need approval: {referred}. With warnings: {warned}.",
                referred=totals.referred,
                warned=totals.warned,
            )
            lines.append(flagged)
        for line in (*lines, counts):
            self.stderr.write(line.in_language(self.language))

    def _stop(self, why: Wording) -> NoReturn:
        raise CommandError(why.in_language(self.language), returncode=CANNOT_READ)


@contextmanager
def _opened(file: str) -> Iterator[IO[bytes]]:
    """Open the source. It is read more than once, so a pipe is copied aside, up to just past the limit."""
    with ExitStack() as stack:
        source: IO[bytes] = sys.stdin.buffer if file == STANDARD_STREAM else stack.enter_context(Path(file).open("rb"))
        if not source.seekable():
            pipe, source = source, stack.enter_context(TemporaryFile())
            while source.tell() <= MAX_FILE_SIZE and (block := pipe.read(64 * 1024)):
                source.write(block)
        yield source
