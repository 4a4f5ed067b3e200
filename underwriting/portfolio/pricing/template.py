"""A product's empty batch file, with its drop-downs and what each column allows."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import IO

from office.parsing.choices import normalize
from office.spreadsheets.columns import Column, HeaderMatcher, normalize_heading
from office.spreadsheets.workbooks import DATE_FORMAT, MONEY_FORMAT, OutputColumn, OutputSheet, write_xlsx
from office.text import Listed, Message, Money, Percent, Text, Wording, in_language
from tariffs.batches import COEFFICIENT_PREFIX, batch_columns
from tariffs.rating import limits
from tariffs.rating.inputs import Input
from tariffs.rating.parsing import spellings_of
from tariffs.rating.phrases import describe_conditions
from tariffs.rating.tariff import Factor, FormulaFactor, RangeFactor, TableFactor, Tariff

_WIDTH = 18
_CHOICE_WIDTH = 32


@dataclass(frozen=True)
class _Guide:
    """What the template says of one column."""

    sentences: Iterable[object]
    title: object = None  # where it says more than the column's label
    required: bool = False
    number_format: str | None = None
    choices: Mapping[str, Text] = field(default_factory=dict)


def write_template(target: IO[bytes], tariff: Tariff, language: str) -> None:
    def localize(value: object) -> str:
        return in_language(value, language)

    columns, guides = batch_columns([tariff]), dict(_guides(tariff))
    known = HeaderMatcher(columns)
    headings, reference = [], []
    for column in (column for column in columns if column.code in guides):
        guide = guides[column.code]
        title = _title(localize(guide.title or column.label), column, known) + (" *" if guide.required else "")
        hint = " ".join(map(localize, guide.sentences))
        width = _CHOICE_WIDTH if guide.choices else max(_WIDTH, len(title) // 3)
        headings.append(OutputColumn(title, width, guide.number_format, _spelled(guide.choices, language), hint))
        reference.append([title, column.code, hint])
    titles = [
        localize(Message("{name}, version {number}", name=tariff.name, number=tariff.version)),
        localize(Message("Each row is priced on its own. Columns with * must be filled; any other may be left empty.")),
        localize(Message("Add columns of your own, such as a contract's number: they pass through to the result.")),
    ]
    header = [
        OutputColumn(localize(Message("Column")), 45),
        OutputColumn(localize(Message("Code")), 24),
        OutputColumn(localize(_ALLOWED), 100),
    ]
    sheets = [
        OutputSheet(localize(Message("Portfolio")), headings),
        OutputSheet(localize(Message("How to fill it in")), header, reference, titles=titles, wraps=True),
        *(_table_sheet(factor, language) for factor in tariff.factors.values() if isinstance(factor, TableFactor)),
    ]
    write_xlsx(target, sheets)


_ALLOWED = Message("What is allowed")


def _title(label: str, column: Column, known: HeaderMatcher) -> str:
    """The code, where the label would be read back as another column."""
    return label if known.spellings.get(normalize_heading(label)) is column else column.code


def _spelled(choices: Mapping[str, Text], language: str) -> list[str]:
    spellings = spellings_of(choices)
    labels = {code: label.in_language(language) for code, label in choices.items()}
    return [label if spellings.get(normalize(label)) == code else code for code, label in labels.items()]


def _allowed(what: object) -> Message:
    return Message("Allowed: {allowed}.", allowed=what)


def _guides(tariff: Tariff) -> Iterator[tuple[str, _Guide]]:
    day = Message("A date, such as 01.02.2027. Both the first and the last day belong to the period.")
    for code in ("start", "end"):
        yield code, _Guide([day], required=True, number_format=DATE_FORMAT)
    risks = {code: risk.name for code, risk in tariff.risks.items()}
    yield "risk", _Guide([_allowed(Listed(risks.values(), "; "))], required=True, choices=risks)
    sums = Message("Roubles for one person or object, up to {limit}.", limit=Money(limits.MAX_SUM_INSURED))
    yield "sum_insured", _Guide([sums], required=True, number_format=MONEY_FORMAT)
    yield "count", _Guide([Message("A whole number."), _if_empty(1)])
    if tariff.allowed_loads:
        yield "load", _Guide([Message("In per cent."), _allowed(tariff.allowed_loads), _if_empty(Percent(tariff.load))])
    for code, spec in tariff.inputs.items():
        yield code, _Guide(_input_sentences(spec), spec.label_with_unit, spec.required, choices=spec.choices)
    for code, factor in tariff.factors.items():
        if sentence := _choice_in(factor):
            yield COEFFICIENT_PREFIX + code, _Guide([sentence, *_conditions(tariff, factor)])


def _if_empty(value: object) -> Message:
    return Message("If empty: {value}.", value=value)


def _input_sentences(spec: Input) -> Iterator[object]:
    if spec.choices:
        yield _allowed(Listed(spec.choices.values(), "; "))
    elif spec.bounds:
        yield _allowed(spec.bounds.in_words())
    if spec.default is not None:
        yield _if_empty(spec.describe(spec.default))
    if spec.help:
        yield spec.help


def _choice_in(factor: Factor) -> Wording | None:
    """None where there is nothing to choose: the facts alone give the coefficient."""
    if isinstance(factor, FormulaFactor):
        return None
    if isinstance(factor, RangeFactor):
        return _allowed(factor.allowed)
    assert isinstance(factor, TableFactor)
    if all(cell is None or cell.point is not None for row in factor.cells for cell in row):
        return None
    return Message("Needed where the table “{table}” gives a range: see its sheet.", table=factor.name)


def _conditions(tariff: Tariff, factor: Factor) -> Iterator[Wording]:
    yield from describe_conditions(tariff, factor)
    if factor.risks:
        names = Listed((risk.name for code, risk in tariff.risks.items() if code in factor.risks), "; ")
        yield Message("Only for: {risks}.", risks=names)


def _table_sheet(factor: TableFactor, language: str) -> OutputSheet:
    def localize(value: object) -> str:
        return "—" if value is None else in_language(value, language)

    across = factor.columns
    titles = [across.describe(at) for at in range(len(across.headings))] if across else [Message("Coefficient")]
    header = [
        OutputColumn(localize(factor.rows.input.label_with_unit), 45),
        *(OutputColumn(localize(title), 24) for title in titles),
    ]
    rows = [[localize(factor.rows.describe(at)), *map(localize, cells)] for at, cells in enumerate(factor.cells)]
    return OutputSheet(localize(factor.name), header, rows, titles=[localize(factor.name)], wraps=True)
