"""Whether the frozen records are as they were frozen, and still follow from their stored requests and versions."""

from collections import Counter
from collections.abc import Iterator
from hashlib import sha256

from django.db.models import Func, OuterRef, Subquery, TextField
from django.db.models.functions import Cast

from office.faults import Refused
from office.freezing import Freeze, Model, find_faulty_triggers
from office.seals import Damage, find_damage, sealed_models
from office.text import plain, round_half_up
from tariffs.models import Version
from tariffs.rating.evidence import differences, evidence_of
from underwriting.endorsements.history import reprice
from underwriting.quotes.documents import JUSTIFICATION
from underwriting.quotes.models import Document, NumberSeries, Quote, QuoteEvent, Status

_STATUS_AFTER_EVENT = {QuoteEvent.Kind.TERMINATED: Status.TERMINATED, QuoteEvent.Kind.VOIDED: Status.VOIDED}


class Verification:
    def __init__(self) -> None:
        self.checked: Counter[str] = Counter(quotes=0, endorsements=0, documents=0)

    def differences(self) -> Iterator[str]:
        """Yield a line for each difference, and count what is checked."""
        for fault in find_faulty_triggers():
            yield f"The database: {fault}"
        for damage in find_damage():
            yield f"{_name_record(damage)}: {damage}"
        for pk, number in Quote.objects.exclude(number=None).order_by("pk").values_list("pk", "number"):
            for difference in self._check_quote(pk):
                yield f"{number}: {difference}"
        yield from _check_statuses()
        yield from _check_policy_numbers()
        yield from _check_numbering()

    def _check_quote(self, pk: int) -> Iterator[str]:
        self.checked["quotes"] += 1
        yield from self._check_documents(pk)
        try:
            quote = Quote.objects.select_related("version__product").get(pk=pk)
            yield from _check_amounts(quote)
            for endorsement, priced in reprice(quote):
                self.checked["endorsements"] += 1
                name = f"endorsement {endorsement.number}"
                yield from _compare(name, plain(endorsement.amount), plain(priced.amount))
                for figure in ("refund", "written_off", "owed"):
                    if figure in endorsement.evidence:
                        yield from _compare(
                            f"{name}, {figure}", endorsement.evidence[figure], priced.as_evidence()[figure]
                        )
        except Refused as refusal:
            yield f"no longer prices: {refusal}"
        except Exception as error:  # a damaged row can fail in any way, and the others are still to be checked
            yield f"cannot be read: {error!r}"

    def _check_documents(self, quote_id: int) -> Iterator[str]:
        documents = Document.objects.filter(quote=quote_id).order_by("pk")
        rows = documents.values_list("subject", "language", "content", "sha256")
        for subject, language, content, stored_hash in rows:
            self.checked["documents"] += 1
            if not isinstance(content, bytes | memoryview) or sha256(content).hexdigest() != stored_hash:
                yield f"the PDF {subject} ({language}) does not match its hash"


def count_unprinted() -> int:
    """Count the quotes with no PDF yet. That is no fault: a server that stopped leaves it to the first download."""
    return Quote.objects.exclude(number=None).exclude(documents__subject=JUSTIFICATION).count()


def _name_record(damage: Damage) -> str:
    """Name the quote or the version that a damaged row belongs to, where the row is still there to tell."""
    for model, rule in sealed_models():
        if model._meta.db_table != damage.table:
            continue
        row = model._base_manager.filter(pk=damage.row_id)
        owner = _owner_lookup(model, rule)
        if model is Quote or owner == "quote":
            quote = Quote.objects.filter(pk__in=row.values(owner)).values_list("number", flat=True).first()
            return quote or "A quote"
        version = Version.objects.filter(pk__in=row.values(owner)).values_list("product__code", "number").first()
        return f"{version[0]}, version {version[1]}" if version else "A tariff"
    return "The database"


def _owner_lookup(model: Model, rule: Freeze) -> str:
    """Return the lookup that leads from a frozen row to its quote or its version."""
    if rule.owner:
        return rule.owner
    if model in (Quote, Version):
        return "pk"
    return "quote" if hasattr(model, "quote") else "version"


def _check_amounts(quote: Quote) -> Iterator[str]:
    """Compare the quote's totals and each figure of its evidence with what its request prices to today."""
    repriced = evidence_of(quote.reprice())
    yield from _compare("the premium", plain(quote.premium), plain(repriced.premium))
    yield from _compare("the total sum insured", plain(quote.total_sum), plain(round_half_up(repriced.total_sum, 2)))
    for name, stored_figure, repriced_figure in differences(quote.stored_evidence, repriced):
        yield from _compare(f"{name} in the evidence", stored_figure, repriced_figure)


def _compare(name: str, stored: str | None, repriced: str | None) -> Iterator[str]:
    if stored != repriced:
        yield f"{name} is stored as {stored or 'nothing'}, and reprices to {repriced or 'nothing'}"


def _check_statuses() -> Iterator[str]:
    """Check each issued quote's status against its timeline. The status may still move, so no digest holds it."""
    closing = QuoteEvent.objects.filter(quote=OuterRef("pk"), kind__in=_STATUS_AFTER_EVENT).values("kind")[:1]
    issued = Quote.objects.exclude(number=None).order_by("pk")
    for number, status, event in issued.values_list("number", "status", Subquery(closing)):
        expected = _STATUS_AFTER_EVENT.get(event, Status.ISSUED)
        if status != expected:
            yield f"{number}: the status is stored as {status}, and by its timeline is {expected}"


def _check_policy_numbers() -> Iterator[str]:
    """Check each contract's own number against the timeline. It may be corrected, so no digest holds it."""
    latest = QuoteEvent.objects.filter(quote=OuterRef("pk"), kind=QuoteEvent.Kind.NUMBERED).order_by("-pk")
    quotes = Quote.objects.exclude(number=None).annotate(recorded=Subquery(latest.values("comment")[:1]))
    for number, kept, recorded in quotes.order_by("pk").values_list("number", "policy__number", "recorded"):
        if kept != recorded:
            yield f"{number}: its policy number is {kept or 'missing'}, and its timeline says {recorded or 'nothing'}"


def _check_numbering() -> Iterator[str]:
    """Count each year's quotes against the numbers given. One query counts both, as quotes are being issued."""
    of_year = Quote.objects.filter(number__startswith=Cast(OuterRef("year"), TextField())).order_by()
    stored = Subquery(of_year.annotate(count=Func("pk", function="COUNT")).values("count"))
    for year, last, count in NumberSeries.objects.order_by("year").values_list("year", "last", stored):
        if count != last:
            yield f"{year}: {last} numbers were given, and {count} numbered quotes are stored"
