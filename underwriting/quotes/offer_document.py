"""The commercial offer, for the client. It shows no load, commission, coefficient, reason or warning."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from office.downloads import document_response
from office.faults import Code, Refused
from office.parsing.choices import normalize
from office.parsing.numbers import read_whole
from office.printing.blocks import (
    Block,
    Column,
    Content,
    Document,
    LabelledValues,
    Paragraph,
    Section,
    Signatures,
    Strong,
    Table,
    TableRow,
    Total,
    lines,
)
from office.printing.pdf import pdf_of
from office.printing.word import docx_of
from office.text import Listed, Message, Money, currency_sign, in_language
from tariffs.documents.frame import letterhead, signature, with_inn
from tariffs.models import Insurer
from tariffs.rating.labels import field_label
from tariffs.rating.parsing import FieldReader
from tariffs.rating.phrases import abridged
from underwriting.quotes.entered import values_of_input
from underwriting.quotes.justification.facts import facts_table
from underwriting.quotes.justification.outline import Outline
from underwriting.quotes.justification.result import covers_appendix, premium_in_words, premium_of, premium_table
from underwriting.quotes.models import Quote, QuoteQuerySet, Status

MAX_VARIANTS = 4
_FORMATS = {"pdf": pdf_of, "docx": docx_of}
_FIRM = (Status.OFFERED, Status.ISSUED)
_VALUES_SHOWN = 3


def variants_of(quote: Quote, others: str, visible: QuoteQuerySet) -> list[Quote]:
    """Return a quote and the others that `?with=ID,ID` names. They must be for one client. Raises `Refused`."""
    reader = FieldReader(None)
    ids = [reader.read("with", typed, read_whole) for typed in others.split(",")]
    wanted = [pk for pk in dict.fromkeys(ids) if pk is not None and pk != quote.pk]
    if len(wanted) >= MAX_VARIANTS:
        reader.refuse("with", Code.OUT_OF_RANGE, Message("an offer has up to {limit} variants.", limit=MAX_VARIANTS))
    reader.raise_faults()
    variants = [quote, *(get_object_or_404(visible.select_related("version__product"), pk=pk) for pk in wanted)]
    if len({normalize(variant.policyholder) for variant in variants}) > 1:
        reader.refuse("with", Code.CONFLICT, Message("the variants of an offer must have the same policyholder."))
        raise Refused(reader.faults)
    return variants


def offer_response(variants: Sequence[Quote], extension: str, language: str) -> HttpResponse:
    """Print an offer. It is printed anew each time, since it binds nobody. May raise `PrintingUnavailable`."""
    content = _FORMATS[extension](offer_document(variants), language)
    return document_response(content, f"offer-{variants[0].pk}-{language}.{extension}")


def offer_document(variants: Sequence[Quote]) -> Document:
    first = variants[0]
    parties = first.parties or first.present_parties()
    insurer, title = Insurer(**parties["insurer"]), Message("Commercial offer")
    day = timezone.localdate(max((quote.offered_at or quote.issued_at or timezone.now()) for quote in variants))
    subject = Message("No. {number} of {day}", number=str(first.pk), day=day)
    is_firm = all(quote.status in _FIRM for quote in variants)
    outlines = [Outline(quote.tariff, quote.stored_evidence) for quote in variants]
    blocks: list[Block] = [LabelledValues(list(_particulars(variants, insurer)))]
    appendices: list[Block] = []
    if len(variants) > 1:
        blocks.append(Section(Message("The variants side by side"), [_side_by_side(variants, outlines)]))
    for number, (quote, outline) in enumerate(zip(variants, outlines, strict=True), 1):
        heading = _variant_title(quote, number) if len(variants) > 1 else quote.variant or Message("What we offer")
        blocks.append(Section(heading, list(_terms(quote, outline))))
        appendices += _appendix(quote, outline, heading if len(variants) > 1 else None)
    blocks.append(Section(Message("Validity"), list(_validity(variants, is_firm))))
    return Document(
        title=Listed((title, subject), " "),
        author=insurer.name,
        mark="" if is_firm else Message("Preliminary"),
        blocks=[
            *letterhead(insurer),
            Paragraph(title, "title"),
            Paragraph(subject, "subtitle"),
            *blocks,
            Signatures([signature(Message("For the insurer"), parties["prepared_by"])]),
            *appendices,
        ],
    )


def _variant_title(quote: Quote, number: int) -> Content:
    return quote.variant or Message("Variant {number}", number=number)


def _period(quote: Quote) -> Message:
    return Message("from {start} to {end} inclusive", start=quote.start, end=quote.end)


def _each_once(values: Iterable[Content]) -> list[Content]:
    return list({in_language(value, "ru"): value for value in values if value}.values())


def _particulars(variants: Sequence[Quote], insurer: Insurer) -> Iterator[tuple[Content, Content]]:
    yield Message("To"), with_inn(variants[0].policyholder, variants[0].inn)
    if insurer.name:
        yield Message("Insurer"), insurer.name
    yield Message("Insurance"), lines(*_each_once(quote.tariff.name for quote in variants))
    if rules := _each_once(quote.version.insurance_rules for quote in variants):
        yield Message("Rules of insurance"), lines(*rules)
    periods = _each_once(map(_period, variants))
    yield Message("Period of insurance"), periods[0] if len(periods) == 1 else Message("as each variant says")


def _side_by_side(variants: Sequence[Quote], outlines: Sequence[Outline]) -> Table:
    """Tabulate each risk's premium, and those of the terms in which the variants differ."""
    terms = [dict(_comparable_terms(quote)) for quote in variants]
    premiums = [dict(_premiums_by_risk(outline)) for outline in outlines]
    rows: list[TableRow] = [(label, *cells) for label, cells in _aligned(terms) if len(_each_once(cells)) > 1]
    rows += [(label, *cells) for label, cells in _aligned(premiums)]
    headings = [Column(_variant_title(quote, number), weight=2) for number, quote in enumerate(variants, 1)]
    total = Total((Message("Insurance premium"), *(quote.premium_with_currency for quote in variants)))
    return Table([Column("", weight=3), *headings], [*rows, total])


def _aligned(variants: Sequence[Mapping[str, tuple[Content, Content]]]) -> Iterator[tuple[Content, list[Content]]]:
    """Yield each label that some variant has, with every variant's value for it or a dash."""
    labels = {key: label for variant in variants for key, (label, _) in variant.items()}
    for key, label in labels.items():
        yield label, [variant[key][1] if key in variant else "—" for variant in variants]


def _comparable_terms(quote: Quote) -> Iterator[tuple[str, tuple[Content, Content]]]:
    tariff, request = quote.tariff, quote.stored_request
    yield "product", (Message("Insurance"), tariff.name)
    yield "period", (Message("Period of insurance"), _period(quote))
    if quote.total_sum:
        yield "sum", (Message("Total sum insured"), Money(quote.total_sum, quote.currency))
    for code, spec in tariff.inputs.items():
        if spec.is_typed and (values := values_of_input(request, spec)):
            yield f"{tariff.product}.{code}", (spec.label, abridged(map(spec.describe, values), "; ", _VALUES_SHOWN))
    plan = tariff.payment_plans.get(request.payment_plan or "")
    yield "plan", (field_label(None, "payment_plan"), plan.name if plan else Message("In one payment"))


def _premiums_by_risk(outline: Outline) -> Iterator[tuple[str, tuple[Content, Content]]]:
    for risk, covers in outline.covers_by_risk.items():
        label = Message("Premium: {risk}", risk=covers[0].trace.risk_name)
        yield f"{outline.tariff.product}.{risk}", (label, outline.money(premium_of(covers)))
    if top_up := outline.evidence.minimum_top_up:
        yield "top-up", (Message("Top-up to the minimum premium"), outline.money(top_up))


def _terms(quote: Quote, outline: Outline) -> Iterator[Block]:
    yield premium_table(outline)
    yield premium_in_words(outline)
    if outline.is_long:
        yield Paragraph(Message("The full list is in the appendix."))
    if facts := facts_table(outline, quote.stored_request, with_objects=not outline.is_long):
        yield Paragraph(Message("The offer rests on these conditions and facts:"), "lead")
        yield facts
    payments = outline.evidence.payments
    if len(payments) == 1:
        yield Paragraph(Message("The premium is paid at once, by {day}.", day=payments[0].due))
    else:
        yield Paragraph(Message("The premium is paid in instalments:"), "lead")
        amount = Column(Listed((Message("Amount"), currency_sign(quote.currency))), figures=True)
        rows = [(str(number), payment.due, payment.amount) for number, payment in enumerate(payments, 1)]
        yield Table([Column(Message("No."), figures=True), Column(field_label(None, "due")), amount], rows)
    for paragraph in filter(str.strip, quote.note.splitlines()):
        yield Paragraph(paragraph)


def _appendix(quote: Quote, outline: Outline, variant: Content) -> Iterator[Section]:
    for section in covers_appendix(outline, with_groups=False):
        facts = facts_table(outline, quote.stored_request, with_objects=True)
        title = Listed(filter(None, (section.title, variant)), ". ")
        yield Section(title, [*section.blocks, *([facts] if facts else ())], appendix=True)


def _validity(variants: Sequence[Quote], is_firm: bool) -> Iterator[Block]:
    last_days = [quote.valid_until for quote in variants if quote.valid_until]
    if not is_firm:
        yield Paragraph(Message("This offer is preliminary: the insurer has not confirmed its terms."), "lead")
    elif last_days:
        yield Paragraph(Message("The offer is valid until {day} inclusive.", day=Strong(min(last_days))), "lead")
    yield Paragraph(Message("It is not a contract of insurance, and gives no cover."), "lead")
