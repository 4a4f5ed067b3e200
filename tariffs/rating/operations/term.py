"""The factor that a tariff's term rule gives for the length of the period."""

from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, assert_never

from office.printing.notation import symbols
from office.text import Listed, Message, Wording
from tariffs.rating.covers import PricedCover
from tariffs.rating.operations.operation import Description, Equation, Explanation, Operation, Role, Scale
from tariffs.rating.phrases import days_in_words, months_in_words, years_in_words
from tariffs.rating.terms import DAYS_IN_YEAR, MONTHS_IN_YEAR, TermBeyondYear, TermRule, years_and_days
from tariffs.rating.trace import Operand, Step

if TYPE_CHECKING:
    from tariffs.rating.tariff import Tariff

TERM_LEGEND = {"Kterm": Message("the term factor")}
TERM_IN_RATE = "{rate} * Kterm"

_BY_MONTHS = f"Kterm == M / {MONTHS_IN_YEAR}"
_BEYOND_YEAR = {
    TermBeyondYear.DAYS: (
        Message("For a longer term it is the number of days divided by 365."),
        Equation(
            Message("For a term of {D} days that is longer than 12 months:", **symbols("D")),
            f"Kterm == D / {DAYS_IN_YEAR}",
        ),
    ),
    TermBeyondYear.MONTHS: (
        Message("For a longer term it is the number of months divided by 12."),
        Equation(Message("For a term of {M} months that is longer than 12 months:", **symbols("M")), _BY_MONTHS),
    ),
    TermBeyondYear.TABLE: (
        Message("For a longer term it is the whole years plus the table's value for the remaining months."),
        Equation(
            Message(
                "For a term of {Y} whole years, where the table gives {k} for the remaining months:",
                **symbols("Y", "k"),
            ),
            "Kterm == Y + k",
        ),
    ),
}


class TermFactor(Operation):
    """Multiplies by the term rule's value, unless a factor with the role `term` has applied."""

    code = "term"
    role = Role.TERM

    def __init__(self, tariff: "Tariff") -> None:
        self.rule = tariff.term_rule
        self.beyond_year = tariff.term_beyond_year
        self.table = tariff.term_table
        self.has_rule = self.rule is not TermRule.NONE

    def apply(self, cover: PricedCover) -> None:
        if self.has_rule and self.role not in cover.filled_roles and "months" in cover.facts:
            cover.trace.multiply(self, Operand(self.value(cover)))

    def value(self, cover: PricedCover) -> Decimal | Fraction:
        """Return the rule's value for a cover's period. Under the rule `none`, that is the share of a year."""
        months, days = int(cover.facts["months"]), int(cover.facts["days"])
        if self.rule is TermRule.DAYS:
            years, rest = years_and_days(cover.context.request.start, cover.context.request.end)
            return years + Fraction(rest, DAYS_IN_YEAR)
        if self.rule is not TermRule.TABLE:
            return Fraction(months, MONTHS_IN_YEAR)
        if months <= MONTHS_IN_YEAR:
            return self.table[months]
        match self.beyond_year:
            case TermBeyondYear.DAYS:
                return Fraction(days, DAYS_IN_YEAR)
            case TermBeyondYear.MONTHS:
                return Fraction(months, MONTHS_IN_YEAR)
            case TermBeyondYear.TABLE:
                years, rest = divmod(months, MONTHS_IN_YEAR)
                return years + Fraction(self.table[rest] if rest else 0)
        assert_never(self.beyond_year)

    def explain(self, step: Step, cover: PricedCover) -> Explanation:
        months, days = int(cover.facts["months"]), int(cover.facts["days"])
        by_table = self.rule is TermRule.TABLE
        basis: Wording = months_in_words(months)
        if self.rule is TermRule.DAYS:
            years, rest = years_and_days(cover.context.request.start, cover.context.request.end)
            basis = _years_and(years, days_in_words(rest) if rest else None)
            share = " + ".join(filter(None, (str(years or ""), f"{rest}/{DAYS_IN_YEAR}" if rest else "")))
            detail = Message("The term is {term}: the factor is {share}.", term=basis, share=share)
        elif by_table and months <= MONTHS_IN_YEAR:
            detail = Message("The term is {term}: the value is from the term table.", term=basis)
        elif by_table and self.beyond_year is TermBeyondYear.TABLE:
            years, rest = divmod(months, MONTHS_IN_YEAR)
            basis = _years_and(years, months_in_words(rest) if rest else None)
            share_of_years = Listed((years, self.table[rest]) if rest else (years,), " + ")
            detail = Message("The term is {term}: the factor is {share}.", term=basis, share=share_of_years)
        elif by_table and self.beyond_year is TermBeyondYear.DAYS:
            basis = Listed((days_in_words(days), DAYS_IN_YEAR), " / ")
            detail = _share_of_year(days_in_words(days), f"{days}/{DAYS_IN_YEAR}")
        else:
            detail = _share_of_year(basis, f"{months}/{MONTHS_IN_YEAR}")
        return Explanation(basis=basis, details=[detail], symbol="Kterm")

    def describe(self, tariff: "Tariff") -> Description:
        sentences, equations = self._rule_in_words()
        if any(factor.role is self.role for factor in tariff.factors.values()):
            replaced = Message(
                "The first of the tariff's own term factors that applies is taken in place of this rule."
            )
            alone = Message("The first of the tariff's term factors that applies is taken; with none, there is none.")
            sentences = [*sentences, replaced] if self.has_rule else [alone]
        return Description(
            code=self.code,
            role=self.role,
            name=Message("Term factor"),
            sentences=sentences,
            equations=equations,
            scale=self._scale() if self.rule is TermRule.TABLE else None,
            in_rate=TERM_IN_RATE if self.has_rule else "",
            legend=TERM_LEGEND if self.has_rule else {},
        )

    def _rule_in_words(self) -> tuple[list[Message], list[Equation]]:
        counting = Message("Both the first and the last day belong to the term, and a started month counts whole.")
        match self.rule:
            case TermRule.NONE:
                return [Message("The tariff has no automatic term factor.")], []
            case TermRule.MONTHS:
                rule = Message("The term factor is the number of months divided by 12, for a term of any length.")
                return [rule, counting], [Equation(Message("For a term of {M} months:", **symbols("M")), _BY_MONTHS)]
            case TermRule.DAYS:
                rule = Message(
                    "The term factor is the whole years plus the remaining days divided by 365. "
                    "Both the first and the last day belong to the term."
                )
                lead = Message("For a term of {Y} whole years and {D} days:", **symbols("Y", "D"))
                return [rule], [Equation(lead, f"Kterm == Y + D / {DAYS_IN_YEAR}")]
            case TermRule.TABLE:
                beyond, equation = _BEYOND_YEAR[self.beyond_year]
                within = Message("Up to 12 months, the term factor is taken from the table.")
                return [within, beyond, counting], [equation]
        assert_never(self.rule)

    def _scale(self) -> Scale:
        return Scale(
            caption=Message("Term factor"),
            argument=Message("Term, months"),
            value=Message("Coefficient"),
            points=sorted(self.table.items()),
        )


def _years_and(years: int, rest: Wording | None) -> Wording:
    return Listed(filter(None, (years_in_words(years) if years else None, rest)), " ")


def _share_of_year(term: Wording, share: str) -> Message:
    return Message("The term is {term}: {share} of a year.", term=term, share=share)
