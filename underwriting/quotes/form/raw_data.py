"""What stands in the form's fields, as text. A field is named as in the API: `objects.0.covers.1.sum_insured`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from office.form_fields import as_typed
from office.text import as_decimal

Fields = dict[str, str]


@dataclass(slots=True)
class RawCover:
    """A risk's tick box, with its own sum and coefficients. They are kept, and not priced, while it is unticked."""

    risk: str
    ticked: bool = True
    fields: Fields = field(default_factory=dict)

    @property
    def is_blank(self) -> bool:
        return not self.ticked and not filled(self.fields)


@dataclass(slots=True)
class RawObject:
    """A row of the form."""

    fields: Fields = field(default_factory=dict)
    covers: list[RawCover] = field(default_factory=list)

    @property
    def ticked_covers(self) -> list[RawCover]:
        return [cover for cover in self.covers if cover.ticked]

    def has(self, name: str) -> bool:
        return bool(self.fields.get(name, "").strip())

    def cover_for(self, risk: str) -> RawCover:
        """Find the cover of that risk, or add it unticked."""
        for cover in self.covers:
            if cover.risk == risk:
                return cover
        self.covers.append(RawCover(risk, ticked=False))
        return self.covers[-1]

    def offer_risks(self, risks: Sequence[str]) -> None:
        """Give the row a cover for each of a tariff's risks, in their order unless the ticked ones have another.

        A stored quote must come back from the form with its covers as they were.
        """
        self.covers = [cover for cover in self.covers if cover.risk in risks or cover.ticked]
        for risk in risks:
            self.cover_for(risk)
        ticked = [risks.index(cover.risk) for cover in self.covers if cover.ticked and cover.risk in risks]
        if ticked == sorted(ticked):
            self.covers.sort(key=lambda cover: risks.index(cover.risk) if cover.risk in risks else len(risks))


@dataclass(slots=True)
class RawFormData:
    fields: Fields = field(default_factory=dict)  # the quote's own
    objects: list[RawObject] = field(default_factory=list)
    lists: dict[str, list[Fields]] = field(default_factory=dict)
    upload_risks: list[str] = field(default_factory=list)  # for the rows of an uploaded list that name none
    in_view: int = 0  # the position of an object on the page that is shown
    came_as_lines: bool = False  # see `Translation`
    amends: bool = False  # it is an issued contract, whose period and load are fixed and whose rows have dates
    is_damaged: bool = False  # the objects that were out of view could not be unpacked

    def text(self, name: str) -> str:
        return self.fields.get(name, "")

    def has(self, name: str) -> bool:
        return bool(self.text(name).strip())

    def bring_into_view(self, name: str) -> None:
        match name.split("."):
            case ["objects", position, *_] if position.isdecimal():
                self.in_view = int(position)


def filled(fields: Fields) -> Fields:
    return {name: text for name, text in fields.items() if text.strip()}


def typed_sum(amount: Decimal) -> str:
    """Write a sum whole, or with two decimals: a third would read as thousands."""
    return as_typed(as_decimal(amount, 0) if amount == int(amount) else amount.quantize(Decimal("0.01")))
