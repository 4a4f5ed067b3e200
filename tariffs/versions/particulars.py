"""The request of a control example, in words."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from office.faults import Refused
from office.text import Listed, Message, Money, Percent, Wording
from tariffs.rating.inputs import Fact
from tariffs.rating.labels import field_label, object_title
from tariffs.rating.parsing import read_request
from tariffs.rating.request import Cover, InsuredObject
from tariffs.rating.tariff import Tariff

Particular = tuple[object, object]  # a label and a value


def particulars_of(tariff: Tariff, data: Any) -> Iterator[Particular]:
    """Yield what a request says. Nothing if it cannot be read: the example's outcome then names the cause."""
    try:
        request = read_request(tariff, data if isinstance(data, dict) else {})
    except Refused:
        return
    if request.parse_errors:
        return
    currency = request.currency or tariff.currencies[0]
    yield Message("Period"), Listed((request.start, request.end), " – ")
    for position, insured in enumerate(request.objects):
        yield object_title(tariff, position, insured.name), _object(tariff, insured, currency)
    yield from _given(tariff, request.inputs, request.coefficients)
    for code in tariff.lists:
        for position, member in enumerate(request.lists.get(code, ())):
            yield tariff.lists[code].describe_member(position), Listed(_pairs(_given(tariff, member, {})), "; ")
    if request.load is not None:
        yield field_label(tariff, "load"), Percent(request.load)
    if request.payment_plan and request.payment_plan in tariff.payment_plans:
        yield field_label(tariff, "payment_plan"), tariff.payment_plans[request.payment_plan].name


def _object(tariff: Tariff, insured: InsuredObject, currency: str) -> Wording:
    lines: list[Particular] = []
    if insured.sum_insured is not None:
        lines.append((field_label(tariff, "sum_insured"), Money(insured.sum_insured, currency)))
    if insured.count != 1:
        lines.append((field_label(tariff, "count"), insured.count))
    lines += _given(tariff, insured.inputs, insured.coefficients)
    return Listed([*(_cover(tariff, cover, currency) for cover in insured.covers), *_pairs(lines)], "\n")


def _cover(tariff: Tariff, cover: Cover, currency: str) -> Wording:
    words: list[object] = [tariff.risks[cover.risk].name if cover.risk in tariff.risks else cover.risk]
    if cover.sum_insured is not None:
        words.append(Money(cover.sum_insured, currency))
    return Listed([*words, *_pairs(_given(tariff, {}, cover.coefficients))], " · ")


def _given(tariff: Tariff, facts: Mapping[str, Fact], chosen: Mapping[str, Decimal]) -> Iterator[Particular]:
    for code, fact in facts.items():
        if code in tariff.inputs:
            yield tariff.inputs[code].label, tariff.inputs[code].describe(fact)
    for code, value in chosen.items():
        yield field_label(tariff, f"coefficients.{code}"), value


def _pairs(particulars: Iterable[Particular]) -> list[Wording]:
    return [Listed(particular, ": ") for particular in particulars]
