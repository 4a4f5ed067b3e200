"""A selection as a workbook: a row for each quote, and a sheet of totals."""

from collections.abc import Iterator
from functools import cache
from tempfile import TemporaryFile
from typing import IO

from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext, pgettext

from office.faults import Blocked
from office.i18n import localize
from office.spreadsheets.limits import MAX_WORKBOOK_ROWS
from office.spreadsheets.writing import OutputColumn, OutputSheet, write_xlsx
from office.text import Message, Money
from tariffs.models import Version
from underwriting.accounts.models import User
from underwriting.endorsements.models import with_total_premium
from underwriting.quotes.models import Status
from underwriting.quotes.models.quotes import QuoteQuerySet
from underwriting.register.totals import Total, totals_of


def export_quotes(quotes: QuoteQuerySet) -> IO[bytes]:
    """A temporary file, which is gone once it is closed."""
    everything, *by_status = totals_of(quotes)
    if everything.count > MAX_WORKBOOK_ROWS:
        why = Message(
            "An export holds up to {limit} quotes, and this selection has {count}. Narrow it, by dates for instance.",
            limit=MAX_WORKBOOK_ROWS,
            count=everything.count,
        )
        raise Blocked("too_many", why)
    premiums = [OutputColumn(gettext("Premium, ₽"), 18), OutputColumn(gettext("Premium to date, ₽"), 18)]
    header: list[OutputColumn | str] = [
        OutputColumn(pgettext("of a quote", "Number"), 14),
        OutputColumn(gettext("Status"), 18),
        gettext("Policyholder"),
        OutputColumn(gettext("INN"), 15),
        gettext("Product"),
        capfirst(gettext("version")),
        gettext("Start date"),
        gettext("End date"),
        OutputColumn(gettext("Total sum insured, ₽"), 21),
        *premiums,
        gettext("Underwriter"),
        OutputColumn(pgettext("timeline", "Created"), 17),
        OutputColumn(pgettext("timeline", "Issued"), 17),
    ]
    totals = map(_total_row, [*by_status, everything])
    sheets = [
        OutputSheet(gettext("Quotes"), header, _rows(quotes)),
        OutputSheet(gettext("Totals"), [gettext("Status"), gettext("Number of quotes"), *premiums], totals),
    ]
    file = TemporaryFile()  # noqa: SIM115 (the response closes it)
    write_xlsx(file, sheets)
    file.seek(0)
    return file


def _rows(quotes: QuoteQuerySet) -> Iterator[list[object]]:
    """Columns are read in place of whole objects, which would take several times as long."""
    statuses = {status.value: str(status.label) for status in Status}
    authors = cache(lambda pk: str(User.objects.get(pk=pk)))
    versions = cache(lambda pk: Version.objects.get(pk=pk))
    zone = timezone.get_current_timezone()
    columns = ["number", "status", "policyholder", "inn", "version_id", "start", "end", "total_sum", "premium"]
    columns += ["total_premium", "author_id", "created_at", "issued_at"]
    for row in with_total_premium(quotes).values_list(*columns, named=True).iterator():
        version = versions(row.version_id)
        yield [
            row.number,
            statuses[row.status],
            row.policyholder,
            row.inn,
            localize(version.name),
            version.number,
            row.start,
            row.end,
            *map(Money, (row.total_sum, row.premium, row.total_premium)),
            authors(row.author_id),
            *(moment and moment.astimezone(zone) for moment in (row.created_at, row.issued_at)),
        ]


def _total_row(total: Total) -> list[object]:
    name = str(total.status.label) if total.status else gettext("Total")
    return [name, total.count, Money(total.premium), Money(total.total_premium)]
