"""Checks of the inputs and lists: their codes, choices, bounds, defaults and formulas."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from office.coverage import common_part
from office.intervals import Interval
from office.text import Message, Wording
from tariffs.models import Input
from tariffs.rating.built_ins import PERIOD_FACTS, built_in_facts
from tariffs.rating.formulas import RESERVED_WORDS, FormulaError, parse_formula, tokens_of
from tariffs.rating.inputs import NUMBER_TYPES, InputType
from tariffs.rating.limits import MAX_CHOICES, MAX_MEMBERS
from tariffs.rating.phrases import abridged
from tariffs.versions.checks.draft import Draft
from tariffs.versions.checks.findings import (
    ErrorCode,
    Finding,
    WarningCode,
    at,
    check_band,
    check_names,
    check_one_list,
    first_few,
    idle_setting,
    reserved_code,
    unused_setting,
)
from tariffs.versions.titles import label_of

# An input's code stands in formulas, and heads its column in a batch file beside these and `k_…`.
_BATCH_COLUMNS = ("start", "end", "risk", "sum_insured", "count", "load", "rate", "premium", "error")
RESERVED_CODES = (*PERIOD_FACTS, *RESERVED_WORDS, *_BATCH_COLUMNS)
# A list's code is the fact of how many members it has.
RESERVED_LIST_CODES = (*built_in_facts({}), *RESERVED_WORDS)

_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")


def check_lists(draft: Draft) -> Iterator[Finding]:
    lists, inputs = draft.version.lists.all(), draft.version.inputs.all()
    for row in lists:
        if row.code in RESERVED_LIST_CODES:
            yield reserved_code(row, RESERVED_LIST_CODES)
        if row.size is not None and not common_part([row.size, Interval(Decimal(1), Decimal(MAX_MEMBERS))], True):
            why = Message(
                "A list holds up to {limit} members, and the size {size} leaves room for none.",
                limit=MAX_MEMBERS,
                size=row.size,
            )
            yield Finding(ErrorCode.BAD_LIST, why, row)
        if row.code not in draft.words_read and not any(item.member_of_id == row.pk for item in inputs):
            yield Finding(WarningCode.UNUSED_INPUT, Message("No input is asked for its members."), row)
    yield from check_names(lists)


def check_inputs(draft: Draft) -> Iterator[Finding]:
    rows = list(draft.version.inputs.all())
    for place, row in enumerate(rows):
        if row.code in RESERVED_CODES or row.code.startswith("k_"):
            yield reserved_code(row, (*RESERVED_CODES, "k_…"))
        yield from _check_values(row)
        yield from _check_special_values(row)
        if row.formula:
            yield from _check_formula(row, {below.code for below in rows[place:]}, draft)
        if row.per_object and row.member_of:
            yield idle_setting(row, "per_object", Message("it is asked for each member of a list"))
        # The bounds of a computed input refuse a quote by themselves, and so do some work.
        if row.code not in draft.words_read and not (row.formula and row.bounds):
            yield Finding(WarningCode.UNUSED_INPUT, Message("No table, formula or condition reads it."), row)
    for list_id in dict.fromkeys(row.member_of_id for row in rows):
        yield from check_names(row for row in rows if row.member_of_id == list_id)


def _check_values(row: Input) -> Iterator[Finding]:
    choices = row.choices.all()
    if row.type != InputType.CHOICE:
        if choices:
            yield unused_setting(row, Message("Choices"))
    elif not choices and not row.formula:
        yield Finding(ErrorCode.NO_CHOICES, Message("The list has no choices. Add them."), row)
    elif len(choices) > MAX_CHOICES:
        yield Finding(ErrorCode.TOO_LARGE, Message("An input has at most {limit} choices.", limit=MAX_CHOICES), row)
    else:
        yield from first_few(check_names(choices, owner=row))
    if row.bounds is not None and row.type in NUMBER_TYPES:
        yield from check_band(row.bounds, row.type == InputType.WHOLE, label_of(row, "bounds"), row)
    elif row.bounds is not None:
        yield unused_setting(row, label_of(row, "bounds"))


def _check_formula(row: Input, not_above: set[str], draft: Draft) -> Iterator[Finding]:
    if row.type not in NUMBER_TYPES:
        why = Message("A formula gives a number, so a computed input is a whole or a decimal number.")
        yield Finding(ErrorCode.BAD_FORMULA, why, row)
        return
    for kind, text in tokens_of(row.formula):
        if kind == "word" and text in not_above:
            why = Message("A formula reads only the inputs above its own, and “{name}” is not one.", name=text)
            yield Finding(ErrorCode.BAD_FORMULA, why, row)
            return
    try:
        formula = parse_formula(row.formula, draft.facts)
    except FormulaError as error:
        yield Finding(ErrorCode.BAD_FORMULA, error.message, row)
        return
    yield from check_one_list(formula.lists, row)
    if row.default:
        yield idle_setting(row, "default", Message("it is computed"))
    if row.member_of and row.member_of.code not in formula.lists:
        yield idle_setting(row, "member_of", Message("its formula reads no input of that list"))


def _check_special_values(row: Input) -> Iterator[Finding]:
    """Check the default, and the value that means "none"."""
    is_sound = True
    for field in ("default", "none_value"):
        misfit = _misfit(row, getattr(row, field))
        if misfit:
            is_sound = False
            yield Finding(ErrorCode.BAD_DEFAULT, at(label_of(row, field), misfit), row)
    if not is_sound or not row.default:
        return
    default, none = _fact(row, row.default), _fact(row, row.none_value)
    if default == none:
        return
    if isinstance(default, Decimal) and row.bounds is not None and default not in row.bounds:
        why = Message("The default {value} is not allowed. Allowed: {allowed}.", value=default, allowed=row.bounds)
        yield Finding(ErrorCode.BAD_DEFAULT, why, row)
    if none is not None:
        why = Message(
            "{none} counts as left out, so whoever enters it gets the default, {value}.", none=none, value=default
        )
        yield Finding(WarningCode.NONE_TAKES_DEFAULT, why, row)


def _fact(row: Input, stored: str) -> Decimal | str | None:
    if not stored:
        return None
    return Decimal(stored) if row.type in NUMBER_TYPES else stored


def _misfit(row: Input, stored: str) -> Wording | None:
    """Say why a stored value is not one of the input's type, if it is not."""
    if not stored:
        return None
    if row.type == InputType.CHOICE:
        codes = [choice.code for choice in row.choices.all()]
        if stored in codes:
            return None
        known = abridged(codes or "—")
        return Message("“{value}” is not the code of a choice. Known: {known}.", value=stored, known=known)
    if row.type == InputType.DATE:
        try:
            date.fromisoformat(stored)
        except ValueError:
            return Message("“{value}” is not a date written like 2027-01-31.", value=stored)
        return None
    if not _NUMBER.fullmatch(stored):
        return Message("“{value}” is not a number with a dot, such as 0.5.", value=stored)
    if row.type == InputType.WHOLE and stored.partition(".")[2].strip("0"):
        return Message("{value} is not a whole number.", value=Decimal(stored))
    return None
