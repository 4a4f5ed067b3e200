"""A selection as a workbook: a row for each quote, and a sheet of totals."""

from collections.abc import Iterator
from decimal import Decimal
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
from office.text import ROUBLES, Message, Money, share_of
from tariffs.models import Version
from underwriting.accounts.models import User
from underwriting.endorsements.models import with_total_premium
from underwriting.quotes.exchange import in_roubles
from underwriting.quotes.models import QuoteQuerySet, Status
from underwriting.register.totals import StatusTotal, Totals, totals_of

_COLUMNS = (
    *("number", "status", "policyholder", "inn", "version_id", "start", "end", "author_id", "created_at", "issued_at"),
    *("currency", "exchange_rate", "total_sum", "premium", "total_premium", "premium_rub", "total_premium_rub"),
    *("policy__number", "intermediary", "commission", "valid_until"),
)


def export_quotes(quotes: QuoteQuerySet) -> IO[bytes]:
    """Write the workbook to a temporary file, which is gone once it is closed.

    Amounts are in roubles. Where some quotes are in another currency, further columns give their own amounts.
    """
    totals = totals_of(quotes)
    everything = totals.everything
    if everything.count > MAX_WORKBOOK_ROWS:
        why = Message(
            "An export holds up to {limit} quotes, and this selection has {count}. Narrow it, by dates for instance.",
            limit=MAX_WORKBOOK_ROWS,
            count=everything.count,
        )
        raise Blocked("too_many", why)
    with_currencies = everything.converted > 0
    totals_header: list[OutputColumn | str] = [gettext("Status"), gettext("Number of quotes"), *_premium_columns()]
    sheets = [
        OutputSheet(gettext("Quotes"), _header(with_currencies), _rows(quotes, with_currencies)),
        OutputSheet(gettext("Totals"), totals_header, _total_rows(totals)),
    ]
    file = TemporaryFile()  # noqa: SIM115 (the response closes it)
    write_xlsx(file, sheets)
    file.seek(0)
    return file


def _premium_columns() -> list[OutputColumn]:
    return [OutputColumn(gettext("Premium, ₽"), 18), OutputColumn(gettext("Premium to date, ₽"), 18)]


def _header(with_currencies: bool) -> list[OutputColumn | str]:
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
        *_premium_columns(),
        gettext("Underwriter"),
        OutputColumn(pgettext("timeline", "Created"), 17),
        OutputColumn(pgettext("timeline", "Issued"), 17),
        OutputColumn(gettext("Number of the contract"), 18),
        OutputColumn(gettext("Valid until"), 14),
        OutputColumn(gettext("Intermediary"), 24),
        gettext("Commission, %"),
        OutputColumn(gettext("Commission, ₽"), 16),
    ]
    if with_currencies:
        header += [
            gettext("Currency"),
            gettext("Exchange rate"),
            OutputColumn(gettext("Total sum insured in its currency"), 21),
            OutputColumn(gettext("Premium in its currency"), 18),
            OutputColumn(gettext("Premium to date in its currency"), 18),
        ]
    return header


def _rows(quotes: QuoteQuerySet, with_currencies: bool) -> Iterator[list[object]]:
    """Yield a row for each quote. Columns are read in place of whole objects, which take several times as long."""
    statuses = {status.value: str(status.label) for status in Status}
    author_name = cache(lambda pk: str(User.objects.get(pk=pk)))
    version_by_id = cache(lambda pk: Version.objects.get(pk=pk))
    zone = timezone.get_current_timezone()
    for quote in with_total_premium(quotes).values_list(*_COLUMNS, named=True).iterator():
        version = version_by_id(quote.version_id)
        row = [
            quote.number,
            statuses[quote.status],
            quote.policyholder,
            quote.inn,
            localize(version.name),
            version.number,
            quote.start,
            quote.end,
            _sum_cell(in_roubles(quote.total_sum, quote.exchange_rate)),
            Money(quote.premium_rub),
            Money(quote.total_premium_rub),
            author_name(quote.author_id),
            quote.created_at.astimezone(zone),
            quote.issued_at.astimezone(zone) if quote.issued_at else None,
            quote.policy__number,
            quote.valid_until,
            quote.intermediary,
            quote.commission,
            None if quote.commission is None else Money(share_of(quote.total_premium_rub, quote.commission)),
        ]
        if with_currencies:
            row += [
                quote.currency,
                quote.exchange_rate,
                _sum_cell(quote.total_sum, quote.currency),
                Money(quote.premium, quote.currency),
                Money(quote.total_premium, quote.currency),
            ]
        yield row


def _sum_cell(total_sum: Decimal, currency: str = ROUBLES) -> Money | None:
    """Leave the cell empty for a quote that is priced in money and has no sum insured."""
    return Money(total_sum, currency) if total_sum else None


def _total_rows(totals: Totals) -> Iterator[list[object]]:
    def row(name: object, total: StatusTotal) -> list[object]:
        return [str(name), total.count, Money(total.premium), Money(total.total_premium)]

    yield from (row(total.status.label, total) for total in totals.by_status if total.status)
    yield row(gettext("Total"), totals.everything)
    yield row(gettext("Of them, issued"), totals.issued)
    if totals.offers_closed:
        yield [gettext("Offers won or lost"), totals.offers_closed]
        yield [gettext("Offers won"), totals.issued.offered]
