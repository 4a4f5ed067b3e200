"""What uses a risk, an input, a choice, a list, a factor, a plan or a currency, and how it follows a new code."""

from collections.abc import Iterable, Iterator

from office.text import Wording
from tariffs.models import (
    Choice,
    ControlExample,
    Factor,
    Input,
    InputList,
    PaymentPlan,
    Risk,
    Rule,
    TableColumn,
    TableRow,
    Version,
)
from tariffs.models.parts import CodedPart
from tariffs.rating.limits import MAX_FORMULA_LENGTH
from tariffs.rating.phrases import abridged, in_quotes
from tariffs.versions.bulk import update_rows
from tariffs.versions.mentions import (
    PAYMENT_PLAN,
    Mention,
    choice_mention,
    formula_mentions,
    renamed_in_formula,
    request_mentions,
)

User = CodedPart | ControlExample

_FORMULA_FIELDS: dict[type[CodedPart], tuple[str, ...]] = {
    Input: ("formula",),
    Factor: ("formula", "required_when", "allowed_when"),
    Rule: ("when",),
    PaymentPlan: ("allowed_when",),
}


def uses_of(part: CodedPart) -> list[User]:
    """List what would break if the part were deleted."""
    mention = _mention_of(part, part.code)
    return [user for user, mentions in _users(_version_of(part)) if mention in mentions and user != part]


def uses_of_fact(version: Version, code: str) -> list[User]:
    """List what reads a fact, which may be a built-in one."""
    return [user for user, mentions in _users(version) if Mention("fact", code) in mentions]


def names_of(users: Iterable[User]) -> Wording:
    return abridged(in_quotes(str(user)) for user in users)


def choices_in_use(version: Version, fact: str) -> dict[str, list[User]]:
    """Map the code of each choice of a fact that is used to what uses it."""
    uses: dict[str, list[User]] = {}
    for user, mentions in _users(version):
        for mention in mentions:
            if mention.kind == "choice" and mention.of == fact:
                uses.setdefault(mention.code, []).append(user)
    return uses


def rename_references(part: CodedPart, old_code: str) -> None:
    """Put a part's new code wherever its old one is named. Call it inside `drafts.editing`."""
    version, old = _version_of(part), _mention_of(part, old_code)
    for row in _rows_with_formulas(version):
        _rename_in_formulas(row, old, part.code)
        if isinstance(row, Factor):
            _rename_in_table(row, old, part.code)
    for example in ControlExample.objects.filter(version=version):
        places = [place for place in request_mentions(example.request) if place.mention == old]
        for place in places:
            place.rename(part.code)
        if places:
            example.save()


def _rename_in_formulas(row: CodedPart, old: Mention, code: str) -> None:
    for field in _FORMULA_FIELDS[type(row)]:
        renamed = renamed_in_formula(getattr(row, field), old, code)
        # One that would grow too long stays as it is, for the checks to report.
        if renamed != getattr(row, field) and len(renamed) <= MAX_FORMULA_LENGTH:
            setattr(row, field, renamed)
            row.save()


def _rename_in_table(factor: Factor, old: Mention, code: str) -> None:
    if old.kind == "fact" and old.code in (*factor.row_keys, factor.column_key):
        factor.row_keys = [code if key == old.code else key for key in factor.row_keys]
        if factor.column_key == old.code:
            factor.column_key = code
        factor.save()
    for model, keys in _axes(factor):
        for place, key in enumerate(keys):
            if choice_mention(key, old.code) != old:
                continue
            lines = [line for line in model.objects.filter(factor=factor) if line.headings[place:][:1] == [old.code]]
            for line in lines:
                line.headings[place] = code
            update_rows(lines, "headings")


def _users(version: Version) -> Iterator[tuple[User, set[Mention]]]:
    """Yield each row that can use a part, with all that it mentions."""
    for row in _rows_with_formulas(version):
        mentions: set[Mention] = set()
        for field in _FORMULA_FIELDS[type(row)]:
            mentions.update(formula_mentions(getattr(row, field)).values())
        if isinstance(row, Factor | Rule):
            mentions.update(Mention("risk", code) for code in row.risks.values_list("code", flat=True))
        if isinstance(row, Factor):
            mentions.update(_table_mentions(row))
        if isinstance(row, Input) and row.member_of:
            mentions.add(Mention("fact", row.member_of.code))
        yield row, mentions
    for example in ControlExample.objects.filter(version=version):
        yield example, {place.mention for place in request_mentions(example.request)}


def _table_mentions(factor: Factor) -> Iterator[Mention]:
    """Yield a table's keys and headings. A band is taken for a choice too, which no part will be."""
    for model, keys in _axes(factor):
        yield from (Mention("fact", key) for key in keys)
        lines = model.objects.filter(factor=factor).values_list("headings", flat=True)
        for key, headings in zip(keys, zip(*lines, strict=False), strict=False):
            yield from (choice_mention(key, heading) for heading in set(headings))


def _axes(factor: Factor) -> Iterator[tuple[type[TableRow] | type[TableColumn], list[str]]]:
    if factor.row_keys:
        yield TableRow, factor.row_keys
    if factor.column_key:
        yield TableColumn, [factor.column_key]


def _rows_with_formulas(version: Version) -> Iterator[CodedPart]:
    for model in _FORMULA_FIELDS:
        yield from model._default_manager.filter(**{model.version_path: version})


def _mention_of(part: CodedPart, code: str) -> Mention:
    if isinstance(part, Choice):
        return Mention("choice", code, part.input.code)
    if isinstance(part, PaymentPlan):
        return Mention("choice", code, PAYMENT_PLAN)
    if isinstance(part, Input | InputList):
        return Mention("fact", code)
    if isinstance(part, Risk):
        return Mention("risk", code)
    return Mention("factor" if isinstance(part, Factor) else "rule", code)


def _version_of(part: CodedPart) -> Version:
    version: Version = part.input.version if isinstance(part, Choice) else part.version  # type: ignore[attr-defined]
    return version
