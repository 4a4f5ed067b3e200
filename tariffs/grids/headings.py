"""The headings of a table as people write them: a band, the name of a choice, or `*`."""

import re
from functools import cached_property

from office.coverage import common_part
from office.form_fields import BandField
from office.i18n import localize
from office.intervals import Interval
from office.parsing.cells import Cell, is_blank
from office.parsing.choices import ChoiceReader, normalize
from office.parsing.conventions import UNSETTLED, Conventions
from office.parsing.errors import Unreadable, quoted
from office.parsing.intervals import read_band
from office.parsing.money import scaled
from office.parsing.units import Unit
from office.text import LANGUAGES, Message
from tariffs.rating.built_ins import SUM_FACTS
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.parsing import money_unit
from tariffs.rating.phrases import abridged
from tariffs.rating.tables import ANY, TableHeading

_DECLINED_UNITS = (
    {"год", "года", "годы", "лет", "year", "years"},
    {"месяц", "месяца", "месяцы", "месяцев", "мес", "month", "months"},
    {"день", "дня", "дни", "дней", "day", "days"},
    {"₽", "руб", "рубля", "рубли", "рублей"},
)
# A built-in fact has no unit of its own. Sums have none here either: theirs is the quote's currency.
_BUILT_IN_UNITS = {"months": "months", "days": "days"}


def unit_of_key(key: Input) -> Unit | None:
    """Return the unit of a key whose headings are sums of money."""
    return Unit() if key.built_in and key.code in SUM_FACTS else money_unit(key)


class HeadingFormat:
    """Reads and writes the headings of one key. It remembers them, since a long table repeats a few."""

    def __init__(self, key: Input, conventions: Conventions = UNSETTLED) -> None:
        self.key = key
        self.conventions = conventions
        self._read_choice = ChoiceReader(key.choices)
        self._read: dict[str, TableHeading] = {}
        self._written: dict[str, str] = {}

    def read(self, value: Cell) -> TableHeading:
        """Read a heading. Raises `Unreadable`."""
        if is_blank(value):
            raise Unreadable(Message("the heading is empty. For any value, write *."))
        if not isinstance(value, str):
            return self._parse(value)
        if value not in self._read:
            self._read[value] = None if value.strip() == ANY else self._parse(value)
        return self._read[value]

    def can_read(self, value: Cell) -> bool:
        try:
            self.read(value)
        except Unreadable:
            return False
        return True

    def write(self, heading: TableHeading) -> str:
        """Write a heading in words, unless those would be read otherwise, as when two choices share a name."""
        if heading is None:
            return ANY
        stored = str(heading)
        if stored not in self._written:
            if isinstance(heading, str):
                words = localize(self.key.choices.get(heading, heading))
            else:
                words = BandField().prepare_value(heading)
            reads_back = self.can_read(words) and self.read(words) == heading
            self._written[stored] = words if reads_back else stored
        return self._written[stored]

    def _parse(self, value: Cell) -> Interval | str:
        if self.key.type is not InputType.CHOICE:
            return self._converted(in_order(read_band(self._without_unit(value), self.conventions), value))
        try:
            return self._read_choice(value)
        except Unreadable:
            why = Message(
                "{value} is not a choice of the input “{input}”, which has: {choices}.",
                value=quoted(value),
                input=self.key.label,
                choices=self._known_choices,
            )
            raise Unreadable(why) from None

    def _converted(self, band: Interval) -> Interval:
        """Convert a band of money from the unit that its file names."""
        named, own = self.conventions.unit, unit_of_key(self.key)
        if named is None or own is None:
            return band
        return band.with_edges(lambda edge: scaled(edge, named.multiplier, own.multiplier))

    @cached_property
    def _known_choices(self) -> object:
        return abridged(self.key.choices.values(), "; ")

    def _without_unit(self, value: Cell) -> Cell:
        """Drop the key's own unit, which a band names on paper: «до 5 лет». Any other is left to be refused."""
        if self._unit_pattern is None or not isinstance(value, str):
            return value
        bare, found = self._unit_pattern.subn("", normalize(value))
        return bare if found else value

    @cached_property
    def _unit_pattern(self) -> re.Pattern[str] | None:
        units = {normalize(self.key.unit.in_language(language)).rstrip(".") for language in LANGUAGES}
        if self.key.built_in:
            units.add(_BUILT_IN_UNITS.get(self.key.code, ""))
        units.discard("")
        if not units:
            return None
        for forms in _DECLINED_UNITS:
            if forms & units:
                units |= forms
        spelled = "|".join(map(re.escape, sorted(units, key=len, reverse=True)))
        return re.compile(rf"(?<=[0-9]) ?(?:{spelled})(?!\w)\.?")


def in_order(interval: Interval, typed: Cell) -> Interval:
    """Return the interval, refusing one whose edges are the wrong way round."""
    if interval.point is None and common_part([interval]) is None:
        raise Unreadable(Message("{value} holds no value: write the lower edge first.", value=quoted(typed)))
    return interval
