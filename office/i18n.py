"""Where the pure packages' wordings meet the language of the current request."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.text import capfirst
from django_stubs_ext import StrOrPromise

from office.parsing.conventions import TYPED_IN_RUSSIAN, UNSETTLED, Conventions
from office.text import in_language


def current_language() -> str:
    return "en" if (translation.get_language() or "").startswith("en") else "ru"


def localize(value: object) -> str:
    """Write a wording, number or date in the current language."""
    return in_language(value, current_language())


def typing_conventions() -> Conventions:
    return TYPED_IN_RUSSIAN if current_language() == "ru" else UNSETTLED


@dataclass(frozen=True, slots=True)
class Translated:
    """A field's label, a choice's label or a validator's complaint, in the reader's language."""

    source: StrOrPromise | ValidationError
    capital: bool = False

    def in_language(self, language: str) -> str:
        with translation.override(language):
            text = " ".join(self.source.messages) if isinstance(self.source, ValidationError) else str(self.source)
        return str(capfirst(text)) if self.capital else text
