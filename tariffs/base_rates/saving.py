"""Estimates go into a draft with the words that derive them, and leave history."""

from office.intervals import Interval, Ranges
from office.text import LANGUAGES, Listed
from tariffs.actuarial.estimates import Bounds, Estimate
from tariffs.models import Factor, Peril


def put_estimate(peril: Peril, estimate: Estimate) -> None:
    """To be called inside `drafts.editing`."""
    for name, value in estimate.figures.items():
        setattr(peril, name, value)
    note = estimate.noted_after(peril.note)
    peril.note_ru, peril.note_en = note.ru, note.en
    peril.save()


def put_bounds(factor: Factor, bounds: Bounds) -> None:
    """To be called inside `drafts.editing`."""
    factor.allowed = Ranges((Interval(bounds.lowest, bounds.highest),))
    for language in LANGUAGES:
        setattr(factor, f"derivation_{language}", Listed(bounds.derivation, "\n").in_language(language))
    factor.save()
