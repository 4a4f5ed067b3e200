"""The columns of a batch file, and the field of a request that each one gives."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from office.faults import Code
from office.parsing.choices import match_key
from office.parsing.errors import Unreadable, quoted
from office.spreadsheets.columns import Column, HeaderMatcher, Holds
from office.spreadsheets.mapping import Choices, UnclearColumns, no_choices
from office.spreadsheets.sheets import Source
from office.spreadsheets.tables import SheetTable, read_table
from office.text import LANGUAGES, Listed, Message, Wording, in_language
from tariffs.batches.headings import as_usual
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.labels import field_label
from tariffs.rating.limits import MAX_MEMBERS
from tariffs.rating.operations import Role
from tariffs.rating.parsing import money_unit
from tariffs.rating.tariff import Tariff
from tariffs.rating.units import RateUnit

COEFFICIENT_PREFIX = "k_"
RESULT_COLUMNS = ("rate", "premium", "error", "warnings")

_COEFFICIENT_PREFIXES = tuple(map(match_key, (COEFFICIENT_PREFIX, "coefficient:", "коэффициент:")))


@dataclass(frozen=True, slots=True, kw_only=True)
class BatchColumn(Column):
    """A column, with the value that it gives as `field_readers` names it: `start`, `inputs.age`…"""

    field: str
    list_code: str = ""
    member: int = 0  # of that list, from 1
    multiplies: bool = False  # it is a coefficient, and not an addition or a rate

    @property
    def section(self) -> str:
        """`inputs`, `coefficients`, or empty for one of the request's own fields."""
        return self.field.rpartition(".")[0]

    @property
    def key(self) -> str:
        """The code of its input or factor, or the name of its field."""
        return self.field.rpartition(".")[2]


def read_batch(source: Source, tariffs: Sequence[Tariff], choices: Choices = no_choices) -> SheetTable:
    """Read a batch file for these versions of a product, or raise `Unreadable`."""
    return read_columns(source, batch_columns(tariffs), choices)


def read_columns(source: Source, columns: Sequence[BatchColumn], choices: Choices = no_choices) -> SheetTable:
    """Read a table of these columns, or raise `Unreadable`.

    A column that looks like a coefficient and is none is refused, since it would change premiums unseen.
    """
    table = read_table(source, columns, harmless=RESULT_COLUMNS, choices=choices)
    coefficients = [column.code for column in columns if column.section == "coefficients"]
    multipliers = {column.code for column in columns if column.multiplies}
    unknown, doubts = [], []
    for found in table.mapping.columns:
        if found.is_chosen:
            continue
        if not found.code and match_key(found.heading).startswith(_COEFFICIENT_PREFIXES):
            unknown.append(found.heading)
        elif found.code in multipliers and "%" in found.heading:
            doubt = Message(
                "The column {heading} is in per cent, but is taken for a coefficient. Check it.",
                heading=quoted(found.heading),
            )
            doubts.append(doubt)
    if unknown:
        message = Message(
            "The product has no coefficient for the column {columns}. It has: {known}.",
            columns=Listed(map(quoted, unknown)),
            known=Listed(coefficients or "—"),
        )
        raise UnclearColumns(Unreadable(message, Code.UNKNOWN), table.mapping)
    return replace(table, notes=(*table.notes, *doubts))


def batch_columns(tariffs: Sequence[Tariff]) -> list[BatchColumn]:
    """List the columns that any of these versions knows. The first version gives the labels, the others aliases."""
    columns: dict[str, BatchColumn] = {}
    for tariff in tariffs:
        for code, column in columns_of(tariff).items():
            if code in columns:
                first = columns[code]
                aliases = (*first.aliases, column.label, *column.aliases)
                columns[code] = replace(first, required=first.required and column.required, aliases=aliases)
            else:
                columns[code] = column
    return list(columns.values())


def offered_columns(tariffs: Sequence[Tariff]) -> list[BatchColumn]:
    """List the columns for a person to choose among: without the members that no list can have."""
    sizes = {code: members.size.high or MAX_MEMBERS for tariff in tariffs for code, members in tariff.lists.items()}
    return [column for column in batch_columns(tariffs) if column.member <= sizes.get(column.list_code, 0)]


def columns_of(tariff: Tariff) -> dict[str, BatchColumn]:
    """Return a version's columns by their codes. Of two with one code, the first is kept."""
    own = [*_basic_columns(tariff), *_input_columns(tariff), *_coefficient_columns(tariff)]
    columns: dict[str, BatchColumn] = {}
    for column in (*own, *_currency_and_plan_columns(tariff, own)):
        columns.setdefault(column.code, column)
    return columns


def _basic_columns(tariff: Tariff) -> Iterator[BatchColumn]:
    required = {"start", "end", "risk"}
    if all(risk.rate_unit is RateUnit.PERCENT and risk.only_sum is None for risk in tariff.risks.values()):
        required.add("sum_insured")
    for code in ("start", "end", "risk", "sum_insured", "count", "load"):
        aliases = (field_label(None, code),)
        yield as_usual(BatchColumn(code, field_label(tariff, code), code in required, aliases, field=code))


def _input_columns(tariff: Tariff) -> Iterator[BatchColumn]:
    """Yield a column for each input. A computed one has its own too, so that a value in it is never ignored."""
    for code, spec in tariff.inputs.items():
        if not (spec.member_of and spec.is_typed):
            yield _input_column(spec, code, spec.label, [spec.label_with_unit])
    for list_code in tariff.lists:
        for member in range(1, MAX_MEMBERS + 1):  # past the list's size, a row is refused for that
            for spec in tariff.input_groups[list_code].typed.values():
                yield _member_column(tariff, spec, member)


def _member_column(tariff: Tariff, spec: Input, member: int) -> BatchColumn:
    whose = tariff.lists[spec.member_of].describe_member(member - 1)
    aliases: list[Wording | str] = []
    for name in (spec.code, spec.label, spec.label_with_unit):
        aliases += [Listed((name, member), "."), Listed((name, member), " ")]
        if member == 1:  # a heading with no number must not pass through, and leave the list empty
            aliases.append(name)
    column = _input_column(spec, f"{spec.code}.{member}", Listed((whose, spec.label_with_unit), ": "), aliases)
    return replace(column, list_code=spec.member_of, member=member)


def _input_column(spec: Input, code: str, label: Wording | str, aliases: Sequence[Wording | str]) -> BatchColumn:
    holds = Holds.DATE if spec.type is InputType.DATE else Holds.ANYTHING
    field = f"inputs.{spec.code}"
    return BatchColumn(code, label, aliases=tuple(aliases), holds=holds, unit=money_unit(spec), field=field)


def _coefficient_columns(tariff: Tariff) -> Iterator[BatchColumn]:
    for code, factor in tariff.factors.items():
        as_coefficient = Message("Coefficient: {name}", name=factor.name)
        multiplies = factor.role in (Role.COEFFICIENT, Role.TERM)
        yield BatchColumn(
            COEFFICIENT_PREFIX + code,
            as_coefficient if multiplies else factor.name,
            aliases=(factor.name, as_coefficient),
            field=f"coefficients.{code}",
            multiplies=multiplies,
        )


def _currency_and_plan_columns(tariff: Tariff, own: Sequence[BatchColumn]) -> Iterator[BatchColumn]:
    """Yield the currency's and the payment plan's columns. Their names give way to a product's own columns."""
    taken = HeaderMatcher([column for column in own if column.member <= 1])
    for code in ("currency", "payment_plan") if tariff.payment_plans else ("currency",):
        if taken.match(code):
            continue
        label = field_label(None, code)
        is_label_taken = any(taken.match(in_language(label, language)) for language in LANGUAGES)
        yield BatchColumn(code, code if is_label_taken else label, field=code)
