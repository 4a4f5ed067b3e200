"""Compares two versions section by section.

Every field of every part is compared under its own label, so a new setting needs nothing here.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from django.db import models

from office.text import LANGUAGES, Listed, Message, Wording
from tariffs.models import Factor, Input, Risk, Rule, Version
from tariffs.models.parts import CodedPart
from tariffs.rating.phrases import months_in_words
from tariffs.versions.differences.examples import compare_examples
from tariffs.versions.differences.sides import Change, Side, compare_order, pair_rows
from tariffs.versions.differences.tables import TableComparison
from tariffs.versions.differences.values import value_of
from tariffs.versions.titles import label_of, name_of, peril_title, title_of

MAX_IN_SECTION = 500  # the rest are counted

# Where a row belongs and when it was published is not what the tariff says.
_PLACE = ("id", "product", "version", "risk", "input", "position", "number", "revision")
_NOT_COMPARED = (*_PLACE, "starts_on", "published_at", "published_by", *Version.WITHDRAWAL)
_ORDERS = {
    "risks": Message("Order of the risks"),
    "lists": Message("Order of the lists"),
    "inputs": Message("Order of the inputs"),
    "factors": Message("Order of the coefficients"),
    "rules": Message("Order of the rules"),
    "payment_plans": Message("Order of the payment plans"),
    "sections": Message("Order of the sections"),
}


@dataclass(frozen=True, slots=True)
class Difference:
    """The differences of one section follow each other, and share its very `section`."""

    section: Wording
    label: Wording
    before: Wording | None
    after: Wording | None

    @property
    def kind(self) -> str:
        if self.before is None:
            return "added"
        return "removed" if self.after is None else "changed"


def compare_versions(old: Version, new: Version) -> list[Difference]:
    """List what differs. A figure differs when its typed digits do: 0.470 is not 0.47."""
    differences = []
    for section, changes in _Comparison(Side(old), Side(new)).sections():
        count = 0
        for label, before, after in changes:
            differs = _differ(before, after)
            count += differs
            if differs and count <= MAX_IN_SECTION:
                differences.append(Difference(section, Listed([label]), _shown(before), _shown(after)))
        if count > MAX_IN_SECTION:
            label = Message("Further differences, not listed")
            differences.append(Difference(section, label, None, _shown(count - MAX_IN_SECTION)))
    return differences


class _Comparison:
    def __init__(self, old: Side, new: Side) -> None:
        self.old, self.new = old, new

    def sections(self) -> Iterator[tuple[Wording, Iterable[Change]]]:
        """Yield the settings, and then each part. A new part is shown with all that it holds, a removed one by name."""
        old, new = self.old, self.new
        pairs = {kind: pair_rows(old.parts(kind), new.parts(kind), _code) for kind in _ORDERS}
        settings = list(self._fields(old.version, new.version))
        for kind, label in _ORDERS.items():
            settings += compare_order(label, old.parts(kind), pairs[kind], name_of)
        yield Message("General settings"), settings
        yield Message("Term table"), _term_table(old.version, new.version)
        for before, after in chain(*pairs.values()):
            if after:
                yield title_of(after), chain(self._fields(before, after), self._contents(before, after))
            elif before:
                yield title_of(before), [(Message("Name"), name_of(before), None)]
        yield Message("Control examples"), compare_examples(old, new)

    def _contents(self, old: Any, new: CodedPart) -> Iterator[Change]:
        """Compare the rows that a part holds."""
        if isinstance(new, Risk):
            yield from self._perils(old, new)
        if isinstance(new, Input):
            yield from self._choices(old, new)
        if isinstance(new, Factor | Rule):
            yield from _risk_limits(old, new)
        if isinstance(new, Factor):
            yield from TableComparison(self.old, old, self.new, new).changes()

    def _fields(
        self, old: models.Model | None, new: models.Model | None, within: Wording | None = None
    ) -> Iterator[Change]:
        row = new or old
        assert row is not None
        for field in row._meta.fields:
            if field.name in _NOT_COMPARED:
                continue
            before, after = getattr(old, field.name, None), getattr(new, field.name, None)
            if _stored(before) == _stored(after) or (old is None and after is False):
                continue
            label = label_of(row, field.name)
            was, now = value_of(old, field, self.old.facts), value_of(new, field, self.new.facts)
            if not _differ(was, now):  # as when a formula now reads a namesake of the input that it read
                was, now = value_of(old, field), value_of(new, field)
            yield Listed((within, label), ". ") if within else label, was, now

    def _perils(self, old: Risk | None, new: Risk) -> Iterator[Change]:
        pairs = pair_rows(old.perils.all() if old else (), new.perils.all(), lambda peril: peril.name_ru, renamed=True)
        for number, (before, after) in enumerate(pairs, 1):
            peril = after or before
            assert peril is not None
            yield from self._fields(before, after, peril_title(peril, number) if len(pairs) > 1 else None)

    def _choices(self, old: Input | None, new: Input) -> Iterator[Change]:
        old_choices = old.choices.all() if old else ()
        pairs = pair_rows(old_choices, new.choices.all(), _code)
        for before, after in pairs:
            if before and after:
                if before.name != after.name:
                    yield from self._fields(before, after, title_of(after))
            else:
                yield Message("Choices"), before and before.name, after and after.name
        yield from compare_order(Message("Order of the choices"), old_choices, pairs, name_of)


def _term_table(old: Version, new: Version) -> Iterator[Change]:
    before, after = ({row.months: row.factor for row in version.term_rows.all()} for version in (old, new))
    for months in sorted(before | after):
        yield months_in_words(months), before.get(months), after.get(months)


def _risk_limits(old: Factor | Rule | None, new: Factor | Rule) -> Iterator[Change]:
    def limits(part: Factor | Rule) -> dict[str, Wording]:
        return {link.risk.code: link.risk.name for link in part.risk_links.all()}

    def risks(part: Factor | Rule) -> Wording:
        return Listed(limits(part).values() or [Message("every risk")], "; ")

    if old is None or limits(old).keys() != limits(new).keys():
        yield Message("Applies to"), old and risks(old), risks(new)


def _code(part: CodedPart) -> str:
    return part.code


def _stored(value: object) -> str:
    """Return what tells two values apart: their typed digits, or the code of a part that is referred to."""
    return value.code if isinstance(value, CodedPart) else repr(value)


def _shown(value: object) -> Wording | None:
    return None if value is None else Listed([value])


def _differ(before: object, after: object) -> bool:
    if before is None or after is None:
        return before is not after
    return _reading(before) != _reading(after)


def _reading(value: object) -> list[list[str]]:
    """Return a value as it reads, whatever line ends a browser gave it."""
    shown = Listed([value])
    return [shown.in_language(language).splitlines() for language in LANGUAGES]
