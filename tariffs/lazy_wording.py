"""Django's lazy strings as wordings, so that they can stand in a `Message`."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.text import capfirst
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True, slots=True)
class Translated:
    """A field's label, a choice's label or a validator's complaint, in the reader's language."""

    source: StrOrPromise | ValidationError
    capital: bool = False

    def in_language(self, language: str) -> str:
        with translation.override(language):
            text = " ".join(self.source.messages) if isinstance(self.source, ValidationError) else str(self.source)
        return str(capfirst(text)) if self.capital else text
