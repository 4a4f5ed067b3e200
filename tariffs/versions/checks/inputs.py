"""Checks of the inputs: their codes, choices, bounds and defaults."""

import re
from collections.abc import Iterator
from decimal import Decimal

from office.text import Listed, Message, Wording
from tariffs.models import Factor, Input, Version
from tariffs.rating.formulas import PERIOD_NAMES, RESERVED_WORDS
from tariffs.rating.inputs import InputType
from tariffs.versions.checks.findings import (
    ErrorCode,
    Finding,
    WarningCode,
    at,
    check_names,
    reserved_code,
    unused_setting,
)
from tariffs.versions.checks.tables import check_band
from tariffs.versions.titles import label_of

# An input's code stands in formulas, and heads its column in a batch file beside these and `k_…`.
_BATCH_COLUMNS = ("start", "end", "risk", "sum_insured", "count", "load", "rate", "premium", "error")
RESERVED_CODES = (*PERIOD_NAMES, *RESERVED_WORDS, *_BATCH_COLUMNS)
_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")


def check_inputs(version: Version) -> Iterator[Finding]:
    read = {code for factor in version.factors.all() for code in _words_read_by(factor)}
    for row in version.inputs.all():
        if row.code in RESERVED_CODES or row.code.startswith("k_"):
            yield reserved_code(row, (*RESERVED_CODES, "k_…"))
        yield from _check_list(row) if row.type == InputType.CHOICE else _check_number(row)
        yield from _check_stand_ins(row)
        if row.code not in read:
            yield Finding(WarningCode.UNUSED_INPUT, Message("No table, formula or condition reads it."), row)
    yield from check_names(version.inputs.all())


def _words_read_by(factor: Factor) -> list[str]:
    """A formula that does not parse still shows which inputs it means to read."""
    texts = [factor.required_when, factor.allowed_when]
    if factor.kind == Factor.Kind.FORMULA:
        texts.append(factor.formula)
    elif factor.kind == Factor.Kind.TABLE:
        texts += (row.code for row in (factor.row_input, factor.column_input) if row)
    return re.findall(r"(?<![\w\"'])\w+", " ".join(texts))


def _check_list(row: Input) -> Iterator[Finding]:
    if not row.choices.all():
        yield Finding(ErrorCode.NO_CHOICES, Message("The list has no choices. Add them."), row)
    if row.bounds is not None:
        yield unused_setting(row, label_of(row, "bounds"))
    yield from check_names(row.choices.all(), owner=row)


def _check_number(row: Input) -> Iterator[Finding]:
    if row.choices.all():
        yield unused_setting(row, Message("Choices"))
    if row.bounds is not None:
        yield from check_band(row.bounds, row, label_of(row, "bounds"), row)


def _check_stand_ins(row: Input) -> Iterator[Finding]:
    faults = {field: why for field in ("default", "none_value") if (why := _misfit(row, getattr(row, field)))}
    for field, why in faults.items():
        yield Finding(ErrorCode.BAD_DEFAULT, at(label_of(row, field), why), row)
    if faults or not row.default:
        return
    default, none = (_fact(row, stored) for stored in (row.default, row.none_value))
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
    return Decimal(stored) if stored and row.type != InputType.CHOICE else stored or None


def _misfit(row: Input, stored: str) -> Wording | None:
    """Why a stored value is not one of the input's type."""
    if not stored:
        return None
    if row.type == InputType.CHOICE:
        codes = [choice.code for choice in row.choices.all()]
        why = Message(
            "“{value}” is not the code of a choice. Known: {known}.", value=stored, known=Listed(codes or "—")
        )
        return None if stored in codes else why
    if not _NUMBER.fullmatch(stored):
        return Message("“{value}” is not a number with a dot, such as 0.5.", value=stored)
    if row.type == InputType.WHOLE and stored.partition(".")[2].strip("0"):
        return Message("{value} is not a whole number.", value=Decimal(stored))
    return None
