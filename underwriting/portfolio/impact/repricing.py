"""Each quote, or each row of a file, priced twice by the one calculator: as it is, and under the draft."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from office.faults import Refused
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable
from office.spreadsheets.tables import Layout, SheetRow
from office.text import Listed, Wording
from tariffs.batches import RowReader
from tariffs.models import Version
from tariffs.rating.calculation import Calculation
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price
from tariffs.rating.tariff import Tariff
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import in_force
from underwriting.portfolio.impact.items import Premiums, RepricedItem
from underwriting.portfolio.pricing.rows import ResultColumns
from underwriting.quotes.models import Quote, Status

_Outcome = tuple[Premiums | None, Wording | None]  # the premiums, or why there are none
_MOST_FAULTS = 10


def issued_quotes(product_id: int, first_start: str | None = None, last_start: str | None = None) -> QuerySet[Quote]:
    """A voided quote never became a contract. A terminated one did."""
    quotes = Quote.objects.filter(version__product=product_id, status__in=(Status.ISSUED, Status.TERMINATED))
    limits = {"start__gte": first_start, "start__lte": last_start}
    return quotes.filter(**{lookup: day for lookup, day in limits.items() if day}).order_by("pk")


def reprice_quotes(
    pks: Iterable[int], draft: Tariff, versions: Sequence[Version], base: Version | None
) -> Iterator[RepricedItem]:
    """As first issued, without endorsements. With no `base`, each is compared with its own premium."""
    tariffs = {version.pk: tariff_of(version) for version in versions}
    quotes = Quote.objects.filter(pk__in=pks).only("number", "version", "request", "start", "end").order_by("pk")
    for quote in quotes.iterator(chunk_size=100):
        own = tariffs[quote.version_id]
        issued = price(own, read_request(own, quote.request))
        terms = _chosen_terms(issued)
        before, why_before = _price_terms(tariff_of(base), terms) if base else (_premiums(issued), None)
        after, why = _price_terms(draft, terms)
        yield RepricedItem(quote.number or "", (quote.start, quote.end), before, after, why or why_before)


def _chosen_terms(issued: Calculation) -> dict[str, Any]:
    """The request without what only repeats its own tariff: the standard load, the value of a fixed cell.

    Left in, these would be refused wherever the draft changes them, instead of showing the change.
    """
    data: dict[str, Any] = issued.request.as_data()
    chosen = {step.code for step in issued.steps if step.allowed is not None}
    data["coefficients"] = {code: value for code, value in data["coefficients"].items() if code in chosen}
    return data | {"load": None} if issued.load == issued.tariff.load else data


def _price_terms(tariff: Tariff, terms: dict[str, Any]) -> _Outcome:
    try:
        return _premiums(price(tariff, read_request(tariff, terms))), None
    except Refused as refusal:
        # A group quote can have the same fault on thousands of lines.
        faults = {fault.message.in_language("en"): fault.message for fault in refusal.faults}
        return None, Listed(list(faults.values())[:_MOST_FAULTS], " ")


def reprice_rows(
    rows: Sequence[SheetRow], layout: Layout, draft: Tariff, versions: Sequence[Version], base: Version | None
) -> Iterator[RepricedItem]:
    """With no `base`, a row is compared with the version in force on its start."""
    by_version: dict[Version | None, list[SheetRow]] = {}
    for row in rows:
        by_version.setdefault(base or _in_force(row, layout, versions), []).append(row)
    old: dict[int, _Outcome] = {}
    for version, its_rows in by_version.items():
        old |= _price_rows(tariff_of(version), layout, its_rows) if version else {}
    new, passed = _price_rows(draft, layout, rows), passed_columns(layout)
    for row in rows:
        (before, why_before), (after, why) = old.get(row.number, (None, None)), new[row.number]
        yield RepricedItem(row.number, [row.cells[at] for at in passed], before, after, why or why_before)


def _in_force(row: SheetRow, layout: Layout, versions: Sequence[Version]) -> Version | None:
    try:
        return in_force(versions, layout.require(row, "start", read_date))
    except Unreadable:  # the draft's refusal will say so
        return None


def _price_rows(tariff: Tariff, layout: Layout, rows: Sequence[SheetRow]) -> dict[int, _Outcome]:
    reader = RowReader(tariff, layout)
    outcomes: dict[int, _Outcome] = {}
    for row, request in zip(rows, reader.read(rows)[0], strict=True):
        try:
            outcomes[row.number] = _premiums(price(tariff, request)), None
        except Refused as refusal:
            outcomes[row.number] = None, reader.explain(row, refusal.faults)
    return outcomes


def passed_columns(layout: Layout) -> list[int]:
    """The file's own columns, such as a contract's number, which tell its reader what a row is."""
    return [at for at in ResultColumns(layout).kept if at not in layout.positions.values()]


def _premiums(calculation: Calculation) -> Premiums:
    return {risk: sum((line.premium for line in lines), Decimal()) for risk, lines in calculation.by_risk().items()}
