"""What uses a risk, an input, a choice or a factor: by a link, or by naming its code."""

from collections.abc import Iterator

from tariffs.models import Choice, ControlExample, Factor, Input, Risk, Version
from tariffs.models.parts import NamedPart
from tariffs.rating.limits import MAX_FORMULA_LENGTH
from tariffs.versions.mentions import Mention, formula_mentions, renamed_in_formula, request_mentions

User = NamedPart | ControlExample

_FORMULAS = ("formula", "required_when", "allowed_when")


def uses_of(part: NamedPart) -> list[User]:
    """List what would break if the part were deleted."""
    mention = _mention_of(part, part.code)
    return [user for user, mentions in _users(_version_of(part)) if mention in mentions]


def choices_in_use(owner: Input) -> dict[str, list[User]]:
    """Map the code of each choice that is used to what uses it."""
    uses: dict[str, list[User]] = {}
    for user, mentions in _users(owner.version):
        for mention in mentions:
            if mention.kind == "choice" and mention.of == owner.code:
                uses.setdefault(mention.code, []).append(user)
    return uses


def rename_references(part: NamedPart, old_code: str) -> None:
    """Put a part's new code wherever its old one is named."""
    version, old = _version_of(part), _mention_of(part, old_code)
    for factor in version.factors.all():
        _rename_in_formulas(factor, _FORMULAS, old, part.code)
    for example in version.examples.all():
        places = [place for place in request_mentions(example.request) if place.mention == old]
        for place in places:
            place.rename(part.code)
        if places:
            example.save()


def _rename_in_formulas(row: NamedPart, fields: tuple[str, ...], old: Mention, code: str) -> None:
    for field in fields:
        renamed = renamed_in_formula(getattr(row, field), old, code)
        # One that would grow too long stays as it is, for the checks to report.
        if renamed != getattr(row, field) and len(renamed) <= MAX_FORMULA_LENGTH:
            setattr(row, field, renamed)
            row.save()


def _users(version: Version) -> Iterator[tuple[User, set[Mention]]]:
    """Yield each row that can use a part, with all that it mentions."""
    for factor in version.factors.all():
        mentions = {Mention("risk", limit.risk.code) for limit in factor.risk_links.all()}
        for field in _FORMULAS:
            mentions.update(formula_mentions(getattr(factor, field)).values())
        for key, headings in ((factor.row_input, factor.rows), (factor.column_input, factor.columns)):
            if key:
                mentions.add(Mention("fact", key.code))
                mentions.update(
                    Mention("choice", code, key.code) for code in headings.values_list("choice__code", flat=True)
                )
        yield factor, mentions
    for example in version.examples.all():
        yield example, {place.mention for place in request_mentions(example.request)}


def _mention_of(part: NamedPart, code: str) -> Mention:
    if isinstance(part, Choice):
        return Mention("choice", code, part.input.code)
    if isinstance(part, Risk):
        return Mention("risk", code)
    return Mention("factor" if isinstance(part, Factor) else "fact", code)


def _version_of(part: NamedPart) -> Version:
    version: Version = part.input.version if isinstance(part, Choice) else part.version  # type: ignore[attr-defined]
    return version
