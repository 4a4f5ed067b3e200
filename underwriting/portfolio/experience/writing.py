"""Writing fitted relativities into a draft as tables, with the base rates that go with them and their derivation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from django.db import transaction

from office.intervals import Interval
from office.text import LANGUAGES, Listed, Message, Money, Percent, Text, Wording, in_language, round_half_up
from tariffs.actuarial.method import gross_rate
from tariffs.actuarial.working import significant
from tariffs.grids.storing import save_table
from tariffs.methodology.own_text import LINE_MARKS
from tariffs.models import Factor, Input, Risk, Section, Version
from tariffs.models.parts import MAX_PART_NAME_LENGTH
from tariffs.rating import operations
from tariffs.rating.inputs import InputType
from tariffs.rating.operations import Role
from tariffs.rating.phrases import abridged, in_quotes
from tariffs.rating.tables import Table
from tariffs.rating.units import RateUnit
from tariffs.versions.changes import rated_risks
from tariffs.versions.checks import inputs
from tariffs.versions.choices import ListedChoice, apply_choice_plan, plan_choices
from tariffs.versions.codes import suggest_code
from tariffs.versions.compiling import with_parts
from tariffs.versions.drafts import copy_to_draft, editing
from tariffs.versions.parts import delete_part, limit_to_risks, next_position
from underwriting.portfolio.experience.report import StudyReport
from underwriting.portfolio.experience.tariff_tables import Counterpart
from underwriting.portfolio.experience.totals import Level, StudiedColumn

_SECTION = "relativities"
_RATE_DIGITS = 4


@dataclass(frozen=True, slots=True)
class NewRate:
    risk: Risk
    before: Decimal | None
    basic: Fraction
    after: Decimal


@dataclass(frozen=True)
class TablesPlan:
    """What writing a study's fit into a version would do. `loading` is in per cent of the basic part."""

    version: Version
    report: StudyReport
    decimals: int
    loading: Decimal

    @cached_property
    def columns(self) -> list[tuple[StudiedColumn, Counterpart]]:
        assert self.report.totals is not None
        return [(column, self.counterpart_of(column)) for column in self.report.totals.columns]

    def counterpart_of(self, column: StudiedColumn) -> Counterpart:
        return Counterpart(self.version, column.grouping.heading, [risk.code for risk in self.risks])

    @cached_property
    def risks(self) -> dict[Risk, Fraction]:
        """The version's risks that were fitted, each with its basic rate in per cent or in money."""
        totals = self.report.totals
        assert totals is not None
        assert totals.fit is not None
        rates, scale = totals.fit.rates, 100 if totals.has_sums else 1
        return {risk: rates[risk.code] * scale for risk in self.version.risks.all() if risk.code in rates}

    @cached_property
    def rates(self) -> list[NewRate]:
        rated = rated_risks(with_parts(self.version.pk))
        rates = []
        for risk, basic in self.risks.items():
            if self._why_rate_stays(risk):
                continue
            before = rated[risk.code].base_rate if risk.code in rated else None
            net = basic * (1 + Fraction(self.loading) / 100)
            gross = gross_rate(net, self.version.load or Decimal())
            rates.append(NewRate(risk, before, basic, significant(gross, _RATE_DIGITS)))
        return rates

    def value_of(self, level: Level) -> Decimal | None:
        return None if level.relativity is None else round_half_up(level.relativity, self.decimals)

    @cached_property
    def faults(self) -> list[Wording]:
        """Why nothing can be written."""
        faults: list[Wording] = []
        if not self.risks:
            faults.append(Message("The version no longer has the risks that were studied."))
        if not 0 <= (self.version.load or 0) < 100:
            return [Message("Correct the version's load first.")]
        for column, counterpart in self.columns:
            faults += self._faults_of_column(column, counterpart)
        return faults

    def _why_rate_stays(self, risk: Risk) -> Wording | None:
        assert self.report.totals is not None
        if risk.rate_unit != (RateUnit.PERCENT if self.report.totals.has_sums else RateUnit.MONEY):
            return Message("a rate in per cent needs data with sums insured, and a price in money data without them")
        for base in self.version.factors.filter(role=Role.BASE):
            if risk in (base.risks.all() or [risk]):
                return Message("it is taken from “{name}”", name=base.name)
        return None

    def _faults_of_column(self, column: StudiedColumn, counterpart: Counterpart) -> Iterator[Wording]:
        heading, fact = column.grouping.heading, counterpart.fact
        if any(self.value_of(level) == 0 for level in column.levels):
            yield Message("“{column}”: a relativity would round to zero. Keep more decimals.", column=heading)
        if fact is None:
            return
        stated = [level.key for level in column.levels if level.key]
        headings = list(map(counterpart.heading_of, stated))
        known = [each for each in headings if each is not None]
        takes_more = fact.type is InputType.CHOICE and not fact.built_in and not column.grouping.bands
        if len(set(known)) < len(known) or (None in headings and not takes_more):
            why = Message(
                "The values of “{column}” do not fit the input of that name. Rename the column or the input.",
                column=heading,
            )
            yield why

    def cautions(self) -> Iterator[Wording]:
        for risk in self.risks:
            if why := self._why_rate_stays(risk):
                yield Message(
                    "The base rate of “{risk}” stays as it is: {why}. Bring it to the base levels yourself.",
                    risk=risk.name,
                    why=why,
                )
        replaced = [factor for _, counterpart in self.columns for factor in counterpart.coefficients]
        for factor in replaced:
            yield Message("The table “{name}” is replaced for these risks.", name=factor.name)
        others = self.version.factors.filter(role=Role.COEFFICIENT).exclude(kind=Factor.Kind.RANGE)
        if names := [in_quotes(factor.name) for factor in others if factor not in replaced]:
            yield Message("These still apply on top, and were not in the fit: {names}.", names=abridged(names))
        if self.version.load is None:
            yield Message("The version states no load, so the new rates have none.")
        if any(level.key and level.relativity is None for column, _ in self.columns for level in column.levels):
            yield Message("A level with no payouts gets an empty cell. Fill it in, or quotes with it are refused.")


@transaction.atomic
def write_tables(plan: TablesPlan, revision: int) -> Version:
    """Write a plan that has no faults, and return the draft: the plan's version, or a new copy of a published one."""
    draft = copy_to_draft(plan.version) if plan.version.is_published else plan.version
    with editing(draft, revision if draft == plan.version else None):
        plan = TablesPlan(draft, plan.report, plan.decimals, plan.loading)
        for column, _ in plan.columns:
            _write_table(plan, column)
        for rate in plan.rates:
            rate.risk.approved_rate = rate.after
            rate.risk.rate_note_ru, rate.risk.rate_note_en = _in_both(_rate_note(plan, rate))
            rate.risk.save()
        section = draft.sections.filter(code=_SECTION).first() or Section(
            version=draft,
            code=_SECTION,
            place=Section.Place.AFTER_COEFFICIENTS,
            position=next_position(draft.sections.all()),
        )
        section.name_ru, section.name_en = _in_both(Message("How the tables and their base rates were derived"))
        section.text_ru, section.text_en = _in_both(Listed(_derivation(plan), "\n"))
        section.save()
    return draft


def _in_both(wording: object) -> Sequence[str]:
    return [in_language(wording, language) for language in ("ru", "en")]


def _write_table(plan: TablesPlan, column: StudiedColumn) -> None:
    draft, heading = plan.version, column.grouping.heading
    levels = [level for level in column.levels if level.key]
    _provide_input(plan.counterpart_of(column), column, levels)
    counterpart = plan.counterpart_of(column)
    fact, factor = counterpart.fact, _make_way(plan, counterpart.coefficients)
    assert fact is not None
    if factor is None:
        code = suggest_code(heading, "", {*draft.factors.values_list("code", flat=True), *operations.RESERVED_CODES})
        factor = Factor(version=draft, code=code, kind=Factor.Kind.TABLE, row_keys=[fact.code])
        name: Wording = fact.label
        if counterpart.coefficients:  # which remain, for the other risks
            name = Listed((name, abridged(risk.name for risk in plan.risks)), ": ")
        factor.name_ru, factor.name_en = (text[:MAX_PART_NAME_LENGTH] for text in _in_both(name))
        factor.position = next_position(draft.factors.all())
    factor.interpolate = False
    factor.save()
    limit_to_risks(factor, [] if len(plan.risks) == draft.risks.count() else list(plan.risks))
    rows = tuple((counterpart.heading_of(level.key),) for level in levels)
    cells = tuple((None if value is None else Interval(value, value),) for value in map(plan.value_of, levels))
    save_table(factor, Table((fact,), rows=rows, cells=cells))


def _make_way(plan: TablesPlan, tables: Sequence[Factor]) -> Factor | None:
    """Take the studied risks from the earlier tables. Return one that then has no risk left, to be filled anew."""
    freed = []
    for table in tables:
        if others := [risk for risk in table.risks.all() or plan.version.risks.all() if risk not in plan.risks]:
            limit_to_risks(table, others)
        else:
            freed.append(table)
    for table in freed[1:]:
        delete_part(table)
    return next(iter(freed), None)


def _provide_input(counterpart: Counterpart, column: StudiedColumn, levels: Sequence[Level]) -> None:
    """Add the input where the draft lacks it, and the levels that are not yet among its choices."""
    draft, fact = counterpart.version, counterpart.fact
    row = draft.inputs.filter(code=fact.code).first() if fact else None
    if fact is None:
        taken = {*counterpart.facts, *draft.lists.values_list("code", flat=True), *inputs.RESERVED_CODES}
        row = Input(version=draft, code=suggest_code(counterpart.heading, "", taken), name_ru=counterpart.heading)
        row.type = (InputType.DECIMAL if column.grouping.bands else InputType.CHOICE).value
        row.position = next_position(draft.inputs.all())
        row.save()
    if row and row.type == InputType.CHOICE:
        lacking = [ListedChoice(level.key) for level in levels if counterpart.heading_of(level.key) is None]
        apply_choice_plan(plan_choices(row, lacking, replace=False))


def _rate_note(plan: TablesPlan, rate: NewRate) -> Wording:
    return Message(
        "The rate is for the levels whose coefficients are 1. It is the fitted basic part of {basic}, with a risk "
        "loading of {loading} of it and a load of {load}.",
        basic=significant(rate.basic) if rate.risk.rate_unit == RateUnit.MONEY else Percent(significant(rate.basic)),
        loading=Percent(plan.loading),
        load=Percent(plan.version.load or Decimal()),
    )


def _derivation(plan: TablesPlan) -> Iterator[object]:
    """Yield the lines of the methodology's section. Those with tabs are the rows of a table."""
    parameters = plan.report.parameters
    yield Message(
        "The coefficients were fitted together to the insurer's data, by the method of marginal totals: expected "
        "payouts equal actual payouts in each level of each factor. In each factor, the level with the most sum "
        "insured × exposure has a coefficient of 1."
    )
    if not parameters.observation.is_open:
        yield Listed((plan.report.period, "."), "")
    if parameters.cap is not None:
        yield Message(
            "Claims were capped at {cap}, and the excess is spread over the base rate.", cap=Money(parameters.cap)
        )
    for column, _ in plan.columns:
        yield ""
        headings = (Message("Exposure N"), Message("Number of claims"), Message("Total paid"), Message("Coefficient"))
        yield Listed((_as_cell(column.grouping.heading), *headings), "\t")
        for level in column.levels:
            figures = round_half_up(level.seen.years, 2), level.seen.claims, round_half_up(level.seen.payouts, 2)
            yield Listed((_as_cell(level.name), *figures, plan.value_of(level) or "—"), "\t")


def _as_cell(name: object) -> Text:
    """Quote a name that would begin a list or another kind of table."""
    texts = {language: in_language(name, language) for language in LANGUAGES}
    if texts["ru"].startswith(LINE_MARKS):
        texts = {language: in_language(in_quotes(name), language) for language in LANGUAGES}
    return Text(**texts)
