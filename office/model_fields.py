"""Columns for exact values. SQLite keeps 15 digits of a decimal and forgets its trailing zeros."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar

from django.db import models
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from office import form_fields
from office.intervals import Interval, Ranges
from office.text import Text, plain, round_half_up

_Set = TypeVar("_Set", contravariant=True)
_Get = TypeVar("_Get", covariant=True)


class _StoredAsText(models.Field[_Set, _Get]):
    empty_strings_allowed = False
    form_class: type[form_fields.TypedField]
    parse: Callable[[str], Any]

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *args: Any) -> Any:
        return self.to_python(value)

    def to_python(self, value: Any) -> Any:
        return type(self).parse(value) if isinstance(value, str) else value

    def get_prep_value(self, value: Any) -> str | None:
        value = self.to_python(value)
        if value is None:
            return None
        return plain(value) if isinstance(value, Decimal) else str(value)

    def value_to_string(self, obj: models.Model) -> Any:
        return self.get_prep_value(self.value_from_object(obj))

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(*args, **{"form_class": self.form_class, **kwargs})


class FigureField(_StoredAsText[_Set, _Get]):
    """A decimal with the digits that it was typed with: 0.470 is not 0.47."""

    _pyi_private_set_type: Decimal | int | str
    _pyi_private_get_type: Decimal
    form_class: type[form_fields.TypedField] = form_fields.NumberField
    parse = Decimal


class PercentField(FigureField[_Set, _Get]):
    form_class = form_fields.PercentField


class ProbabilityField(FigureField[_Set, _Get]):
    form_class = form_fields.ProbabilityField


class AmountField(FigureField[_Set, _Get]):
    """Roubles that the database never adds up."""

    form_class = form_fields.MoneyField


class BandField(_StoredAsText[_Set, _Get]):
    _pyi_private_set_type: Interval | str
    _pyi_private_get_type: Interval
    form_class: type[form_fields.TypedField] = form_fields.BandField
    parse = Interval.parse


class CellField(BandField[_Set, _Get]):
    form_class = form_fields.CellField


class RangesField(_StoredAsText[_Set, _Get]):
    _pyi_private_set_type: Ranges | str
    _pyi_private_get_type: Ranges
    form_class = form_fields.RangesField
    parse = Ranges.parse


class KopecksField(models.Field[_Set, _Get]):
    """Roubles in Python and whole kopecks in the database, which can then sort and add them exactly."""

    _pyi_private_set_type: Decimal | int
    _pyi_private_get_type: Decimal
    empty_strings_allowed = False

    def get_internal_type(self) -> str:
        return "BigIntegerField"

    def from_db_value(self, value: int | Decimal | None, *args: Any) -> Decimal | None:
        return None if value is None else Decimal(f"{int(value)}E-2")

    def to_python(self, value: Any) -> Decimal | None:
        return None if value is None else Decimal(value)

    def get_prep_value(self, value: Any) -> int | None:
        if value is None:
            return None
        roubles = Decimal(value)
        if roubles != round_half_up(roubles, 2):
            raise ValueError(f"{roubles} is not a whole number of kopecks.")
        return int(roubles * 100)

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(*args, **{"form_class": form_fields.MoneyField, **kwargs})


def in_russian(label: StrOrPromise) -> StrOrPromise:
    return format_lazy("{} ({})", label, _("in Russian"))


def in_english(label: StrOrPromise) -> StrOrPromise:
    return format_lazy("{} ({})", label, _("in English"))


class Bilingual:
    """`name = Bilingual()` reads the columns `name_ru` and `name_en` as one `Text`."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, instance: models.Model | None, owner: type) -> Text:
        return Text(getattr(instance, f"{self.name}_ru", ""), getattr(instance, f"{self.name}_en", ""))
