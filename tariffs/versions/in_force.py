"""Which version of a product is in force. It is looked up each time, so every worker sees a publication at once."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any

from django.utils import timezone

from office.faults import Code, Fault, Refused
from office.parsing.conventions import API, Conventions
from office.parsing.dates import read_date, read_last_day
from office.text import Listed, Message
from tariffs.models import Product, Version
from tariffs.rating.labels import labelled_fault
from tariffs.rating.parsing import FieldReader, read_request
from tariffs.rating.phrases import not_among
from tariffs.rating.request import QuoteRequest
from tariffs.versions.compiling import tariff_of

_MAX_CODE_LENGTH = 50


def published_versions(code: str) -> list[Version]:
    """Return a product's published versions in the order that `in_force` needs, or refuse an unknown product.

    Withdrawn ones are left out, unless there is no other.
    Only the fields that pick a version are loaded, since every calculation begins here.
    """
    versions: list[Version] = []
    if code.isprintable():  # PostgreSQL refuses even to look for a NUL
        published = Version.objects.published().filter(product__code=code).select_related("product")
        versions = list(
            published.only("number", "starts_on", "published_at", "withdrawn_at", "product__code", "product__closed")
        )
    if not versions:
        known = Product.objects.filter(versions__published_at__isnull=False).distinct().values_list("code", flat=True)
        why = not_among(code[:_MAX_CODE_LENGTH], Listed(known or ["—"]))
        raise Refused([labelled_fault(None, "product", Code.UNKNOWN, why)])
    return _without_withdrawn(versions)


def _without_withdrawn(versions: Sequence[Version]) -> list[Version]:
    """Leave out the withdrawn versions, unless there is no other."""
    return [version for version in versions if not version.is_withdrawn] or list(versions)


def in_force(versions: Sequence[Version], day: date) -> Version | None:
    """Pick the version in force on a day. `versions` are one product's, ordered as by `published()`."""
    for version in versions:
        if version.starts_on and version.starts_on <= day and not version.is_withdrawn:
            return version
    return None


def nearest(versions: Sequence[Version], day: date) -> Version:
    """Pick the version in force on a day, or else the first that will be, or else the last that was withdrawn."""
    first_day = _without_withdrawn(versions)[-1].starts_on
    assert first_day is not None
    return in_force(versions, max(day, first_day)) or versions[0]


def version_in_force(code: str, day: date) -> Version:
    """Find the version that prices a new quote which starts on that day, or refuse the quote."""
    versions = published_versions(code)
    faults = availability_faults(versions, day)
    if faults:
        raise Refused(faults)
    return nearest(versions, day)


def availability_faults(versions: Sequence[Version], day: date) -> list[Fault]:
    """Say why the product cannot be quoted from that day: it is closed, or no version is in force."""
    faults = []
    if versions[0].product.closed:
        faults.append(labelled_fault(None, "product", Code.NOT_APPLICABLE, Message("it is closed to new quotes.")))
    if versions[0].is_withdrawn:
        faults.append(labelled_fault(None, "product", Code.NOT_APPLICABLE, Message("its tariff has been withdrawn.")))
    elif in_force(versions, day) is None:
        why = Message(
            "no tariff is in force on {day}. The first starts on {first}.", day=day, first=versions[-1].starts_on
        )
        faults.append(labelled_fault(None, "start", Code.OUT_OF_RANGE, why))
    return faults


def current_version(code: str) -> Version:
    """Load the whole of the version that is in force today, or else the first one that will be."""
    version = nearest(published_versions(code), timezone.localdate())
    return Version.objects.select_related("product").get(pk=version.pk)


def current_versions() -> list[Version]:
    """Return the current version of each published product, closed ones too, the oldest product first."""
    by_product: dict[int, list[Version]] = {}
    for version in Version.objects.published().select_related("product"):
        by_product.setdefault(version.product_id, []).append(version)
    return [nearest(by_product[product], timezone.localdate()) for product in sorted(by_product)]


def read_dated_request(
    data: Mapping[str, Any],
    conventions: Conventions = API,
    other_keys: Collection[str] = (),
    stand_in: int | None = None,
) -> tuple[Version, QuoteRequest]:
    """Read a request against the version in force on its start.

    Where no version is, another stands in, so that the refusal can list the other faults too: the one with
    the id `stand_in`, or else the nearest.
    """
    reader = FieldReader(None, conventions)
    code = reader.text("product", data.get("product"), required=True)
    start = reader.read("start", data.get("start"), read_date, required=True)
    versions: list[Version] = []
    try:
        versions = published_versions(code) if code else []
    except Refused as refusal:
        reader.faults[:0] = refusal.faults
    if not versions:  # only the dates can be read without a product
        reader.read("end", data.get("end"), read_last_day, required=True)
        raise Refused(reader.faults)
    version = in_force(versions, start) if start else None
    if version is None:
        by_id: dict[int | None, Version] = {version.pk: version for version in versions}
        version = by_id.get(stand_in) or nearest(versions, start or timezone.localdate())
    request = read_request(tariff_of(version), data, conventions, other_keys)
    request.parse_errors = [*availability_faults(versions, start or date.max), *request.parse_errors]
    return version, request
