"""Estimates go into a draft with the words that derive them, and leave history."""

from office.intervals import Interval, Ranges
from office.text import LANGUAGES, Listed
from tariffs.actuarial.estimates import Bounds, Estimate
from tariffs.models import Factor, Peril


def save_estimate(peril: Peril, estimate: Estimate) -> None:
    """Save the figures into a peril, and their derivation into its note. Call it inside `drafts.editing`."""
    for name, value in estimate.figures.items():
        setattr(peril, name, value)
    note = estimate.added_to_note(peril.note)
    peril.note_ru, peril.note_en = note.ru, note.en
    peril.save()


def save_bounds(factor: Factor, bounds: Bounds) -> None:
    """Save the bounds as a factor's range, with their derivation. Call it inside `drafts.editing`."""
    factor.allowed = Ranges((Interval(bounds.lowest, bounds.highest),))
    for language in LANGUAGES:
        setattr(factor, f"derivation_{language}", Listed(bounds.derivation, "\n").in_language(language))
    factor.save()
