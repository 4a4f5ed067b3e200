"""Whether what was issued still follows from its stored request and version, and its documents are as printed."""

from collections import Counter
from collections.abc import Iterator, Mapping
from hashlib import sha256
from typing import Any

from django.db.models import F, Func, OuterRef, Subquery, TextField
from django.db.models.functions import Cast
from tariffs.rating.report import summarise

from office.faults import Refused
from office.text import plain, round_half_up
from underwriting.endorsements.history import reprice
from underwriting.quotes.documents import JUSTIFICATION
from underwriting.quotes.models import Document, NumberSeries, Quote

_DOCUMENTS_AT_ONCE = 20
_QUOTES_AT_ONCE = 100


class Verification:
    def __init__(self) -> None:
        self.checked: Counter[str] = Counter(quotes=0, endorsements=0, documents=0)

    def differences(self) -> Iterator[str]:
        issued = Quote.objects.exclude(number=None).select_related("version__product").order_by("pk")
        for quote in issued.iterator(_QUOTES_AT_ONCE):
            yield from (f"{quote.number}: {words}" for words in self._in_quote(quote))
        yield from self._in_documents()
        yield from _in_numbering()

    def _in_quote(self, quote: Quote) -> Iterator[str]:
        self.checked["quotes"] += 1
        try:
            yield from _in_amounts(quote)
            for endorsement, priced in reprice(quote):
                self.checked["endorsements"] += 1
                yield from _compare(
                    f"endorsement {endorsement.number}", plain(endorsement.amount), plain(priced.amount)
                )
        except Refused as refusal:
            yield f"no longer prices: {' '.join(fault.message.in_language('en') for fault in refusal.faults)}"
        except Exception as error:  # a damaged row can fail in any way, and the others are still to be checked
            yield f"cannot be read: {error!r}"

    def _in_documents(self) -> Iterator[str]:
        documents = Document.objects.annotate(number=F("quote__number")).order_by("pk")
        for document in documents.iterator(_DOCUMENTS_AT_ONCE):
            self.checked["documents"] += 1
            if (
                not isinstance(document.content, bytes | memoryview)
                or sha256(document.content).hexdigest() != document.sha256
            ):
                yield f"{document.number}: the PDF {document.subject} ({document.language}) does not match its hash"


def count_unprinted() -> int:
    """No fault: a server that stopped, or had no Pango, leaves the PDF to its first download."""
    return Quote.objects.exclude(number=None).exclude(documents__subject=JUSTIFICATION).count()


def _in_amounts(quote: Quote) -> Iterator[str]:
    calculation = quote.calculation()
    yield from _compare("the premium", plain(quote.premium), plain(calculation.premium))
    yield from _compare("the total sum insured", plain(quote.total_sum), plain(round_half_up(calculation.total_sum, 2)))
    repriced = _figures(summarise(calculation, "en"))
    for language, evidence in quote.evidence.items():
        stored = _figures(evidence)
        for name in stored | repriced:
            yield from _compare(f"{name} in the evidence ({language})", stored.get(name), repriced.get(name))


def _figures(summary: Mapping[str, Any]) -> dict[str, str]:
    """Without its words, which a later release may improve."""
    figures = {"the premium": summary["premium"]}
    figures |= {f"the premium of line {number}": amount for number, amount in enumerate(summary["premiums"], 1)}
    for risk, rating in summary["risks"].items():
        figures |= {f"the base rate of {risk}": rating["base_rate"], f"the rate of {risk}": rating["rate"]}
        figures |= {f"the step {step['code']} of {risk}": step["value"] for step in rating["steps"]}
    return figures


def _compare(name: str, stored: str | None, repriced: str | None) -> Iterator[str]:
    if stored != repriced:
        yield f"{name} is stored as {stored or 'nothing'}, and reprices to {repriced or 'nothing'}"


def _in_numbering() -> Iterator[str]:
    """Numbers have no gaps, so a quote that was lost shows. One query counts both, as quotes are being issued."""
    of_year = Quote.objects.filter(number__startswith=Cast(OuterRef("year"), TextField())).order_by()
    stored = Subquery(of_year.annotate(count=Func("pk", function="COUNT")).values("count"))
    for year, last, count in NumberSeries.objects.order_by("year").values_list("year", "last", stored):
        if count != last:
            yield f"{year}: {last} numbers were given, and {count} numbered quotes are stored"
