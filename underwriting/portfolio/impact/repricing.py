"""Each quote, or each row of a file, priced by the one calculator under the draft, beside its premium before."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet

from office.faults import Blocked, Refused
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable
from office.spreadsheets.tables import Layout, SheetRow
from office.text import Listed, Message, Wording
from tariffs.batches import RowReader
from tariffs.models import Version
from tariffs.rating.calculation import Calculation
from tariffs.rating.evidence import CoverRecord, Evidence, exact_evidence
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price
from tariffs.rating.tariff import Tariff
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import in_force
from underwriting.portfolio.impact.items import TOP_UP, Premiums, RepricedItem
from underwriting.portfolio.pricing.result_columns import ResultColumns
from underwriting.quotes.models import Quote
from underwriting.quotes.models.quotes import CONTRACTS

_LISTED_FAULTS = 10


class _Outcome(NamedTuple):
    """What one tariff makes of an item: its premiums, or why there are none."""

    currency: str
    premiums: Premiums | None = None
    why: Wording | None = None


def issued_quotes(product_id: int, first_start: str | None = None, last_start: str | None = None) -> QuerySet[Quote]:
    """Select the quotes that became contracts: a terminated one did, and a voided one did not."""
    quotes = Quote.objects.filter(version__product=product_id, status__in=CONTRACTS)
    if first_start:
        quotes = quotes.filter(start__gte=first_start)
    if last_start:
        quotes = quotes.filter(start__lte=last_start)
    return quotes.order_by("pk")


def reprice_quotes(
    pks: Iterable[int], draft: Tariff, versions: Sequence[Version], base: Version | None
) -> Iterator[RepricedItem]:
    """Reprice quotes as first issued, without endorsements. With no `base`, each is compared with its own premium."""
    tariffs = {version.pk: tariff_of(version) for version in versions}
    quotes = Quote.objects.only("number", "version", "request", "evidence", "start", "end")
    for pk in sorted(pks):
        quote = quotes.get(pk=pk)  # one at a time: each may hold megabytes, and there are no server-side cursors
        own, name, period = tariffs[quote.version_id], quote.number or "", (quote.start, quote.end)
        try:
            issued = exact_evidence(quote.evidence, own, quote.request)
        except Blocked as error:  # one such quote must not stop the analysis of the others
            yield RepricedItem(name, period, None, None, error.message)
            continue
        terms = _chosen_terms(quote.request, issued, own)
        before = _price_terms(tariff_of(base), terms) if base else _outcome_of(issued)
        yield _compare(name, period, before, _price_terms(draft, terms))


def _chosen_terms(request: Mapping[str, Any], issued: Evidence, own: Tariff) -> dict[str, Any]:
    """Return a stored request without what only repeats its own tariff: the standard load, a fixed cell's value.

    Left in, these would be refused wherever the draft changes them, instead of showing the change. The currency is
    always named, since the draft may have another default.
    """
    terms: dict[str, Any] = _with_choices_only(request, issued.covers) | {"currency": issued.currency}
    if issued.load == own.load:
        terms["load"] = None
    objects_key = "objects" if "objects" in request else "lines"
    terms[objects_key] = []
    for given, insured in zip(request[objects_key], issued.objects, strict=True):
        kept = _with_choices_only(given, insured.covers)
        if "covers" in given:
            pairs = zip(given["covers"], insured.covers, strict=True)
            kept["covers"] = [_with_choices_only(asked, [cover]) for asked, cover in pairs]
        terms[objects_key].append(kept)
    return terms


def _with_choices_only(scope: Mapping[str, Any], covers: Sequence[CoverRecord]) -> dict[str, Any]:
    """Copy a request, an object or a cover, keeping only the coefficients that were a choice for one of its covers."""
    if not scope.get("coefficients"):
        return dict(scope)
    chosen = set()
    for trace in {cover.trace for cover in covers}:
        chosen |= {step.code for step in trace.steps if step.allowed is not None}
    return {**scope, "coefficients": {code: value for code, value in scope["coefficients"].items() if code in chosen}}


def _price_terms(tariff: Tariff, terms: Mapping[str, Any]) -> _Outcome:
    try:
        return _outcome_of(price(tariff, read_request(tariff, terms)))
    except Refused as refusal:
        # A group quote can have the same fault in thousands of objects.
        different = {fault.message.in_language("en"): fault.message for fault in refusal.faults}
        return _Outcome(terms["currency"], why=Listed(list(different.values())[:_LISTED_FAULTS], " "))


def reprice_rows(
    rows: Sequence[SheetRow], layout: Layout, draft: Tariff, versions: Sequence[Version], base: Version | None
) -> Iterator[RepricedItem]:
    """Reprice the rows of a file. With no `base`, a row is compared with the version in force on its start."""
    by_version: dict[Version, list[SheetRow]] = {}
    for row in rows:
        version = base or _in_force(row, layout, versions)
        if version:
            by_version.setdefault(version, []).append(row)
    old: dict[int, _Outcome] = {}
    for version, its_rows in by_version.items():
        old |= _price_rows(tariff_of(version), layout, its_rows)
    new, passed = _price_rows(draft, layout, rows), passed_columns(layout)
    for row in rows:
        after = new[row.number]
        before = old.get(row.number, _Outcome(after.currency))
        yield _compare(row.number, [row.cells[position] for position in passed], before, after)


def passed_columns(layout: Layout) -> list[int]:
    """Find the file's own columns, such as a contract's number, which tell its reader what a row is."""
    return [position for position in ResultColumns(layout).kept if position not in layout.positions.values()]


def _in_force(row: SheetRow, layout: Layout, versions: Sequence[Version]) -> Version | None:
    try:
        return in_force(versions, layout.require(row, "start", read_date))
    except Unreadable:  # the draft's refusal will say so
        return None


def _price_rows(tariff: Tariff, layout: Layout, rows: Sequence[SheetRow]) -> dict[int, _Outcome]:
    reader = RowReader(tariff, layout)
    requests, _ = reader.read(rows)
    outcomes = {}
    for row, request in zip(rows, requests, strict=True):
        try:
            outcomes[row.number] = _outcome_of(price(tariff, request))
        except Refused as refusal:
            currency = request.currency or tariff.currencies[0]
            outcomes[row.number] = _Outcome(currency, why=reader.explain(row, refusal.faults))
    return outcomes


def _outcome_of(priced: Calculation | Evidence) -> _Outcome:
    premiums: Premiums = {}
    for cover in priced.covers:
        risk = cover.risk if isinstance(cover, CoverRecord) else cover.risk_code
        premiums[risk] = premiums.get(risk, Decimal()) + cover.premium
    if priced.minimum_top_up:
        premiums[TOP_UP] = priced.minimum_top_up
    return _Outcome(priced.currency, premiums)


def _compare(name: str | int, details: Sequence[Any], before: _Outcome, after: _Outcome) -> RepricedItem:
    if before.premiums and after.premiums and before.currency != after.currency:
        why = Message(
            "It names no currency, so the draft prices it in {new}, and not in {old}. Fill in the column “currency”.",
            new=after.currency,
            old=before.currency,
        )
        after = _Outcome(after.currency, why=why)
    currency = before.currency if before.premiums else after.currency
    return RepricedItem(name, details, before.premiums, after.premiums, after.why or before.why, currency)
