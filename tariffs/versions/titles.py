"""What the parts of a version are called where a check or a difference speaks of them."""

from django.db import models

from office.i18n import Translated
from office.text import Listed, Message, Wording
from tariffs.models import Peril, TableColumn, TableRow
from tariffs.models.factors import Heading
from tariffs.models.parts import NamedPart


def title_of(part: NamedPart | Peril) -> Wording:
    """Risk “Fire”."""
    return _titled(part, part.name)


def peril_title(peril: Peril, number: int) -> Wording:
    return title_of(peril) if peril.name else Listed((_kind_of(peril), number), " ")


def heading_title(heading: Heading) -> Wording:
    """Table row “over 1 up to 3 inclusive”."""
    return _titled(heading, heading_name(heading))


def heading_name(heading: Heading) -> Wording:
    if heading.band is not None:
        return heading.band.in_words()
    assert heading.choice is not None
    return heading.choice.name


def cell_title(row: TableRow, column: TableColumn | None) -> Wording:
    names = (Message("“{name}”", name=heading_name(heading)) for heading in (row, column) if heading)
    return Message("Cell {place}", place=Listed(names, " × "))


def label_of(row: models.Model, field: str) -> Wording:
    """A field as admin labels it."""
    return Translated(getattr(row._meta.get_field(field), "verbose_name", field), capital=True)


def _titled(row: models.Model, name: object) -> Wording:
    return Listed((_kind_of(row), Message("“{name}”", name=name)), " ")


def _kind_of(row: models.Model) -> Wording:
    return Translated(row._meta.verbose_name or "", capital=True)
