"""Where the pure packages' wordings meet the language of the current request."""

from django.utils.translation import get_language

from tariffs.language import in_language
from tariffs.reading.conventions import TYPED_IN_RUSSIAN, UNSETTLED, Conventions


def current_language() -> str:
    return "en" if (get_language() or "").startswith("en") else "ru"


def say(value: object) -> str:
    """A wording, number or date in the current language."""
    return in_language(value, current_language())


def typing_conventions() -> Conventions:
    return TYPED_IN_RUSSIAN if current_language() == "ru" else UNSETTLED
