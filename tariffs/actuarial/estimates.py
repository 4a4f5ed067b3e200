"""Ways to arrive at the method's inputs. Each estimate comes with the words that derive it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from office.faults import Code, Fault, Refused
from office.text import LANGUAGES, Listed, Message, Percent, Text, Wording, round_half_up
from office.text.figures import Number, exact_decimal
from tariffs.actuarial.statistics import FREQUENCY_FIGURES, PAYOUT_FIGURES, PerilStatistics, check_positive
from tariffs.actuarial.working import Equation, significant, subscript

_FREQUENCY_OPENING = Message("Estimate of the probability:")
_PAYOUT_OPENING = Message("Estimate of the payout:")


@dataclass(frozen=True, slots=True)
class Estimate:
    """New figures for a peril, and how q, r or both were obtained."""

    given: Mapping[str, Decimal | int | None]
    frequency: Wording | None = None
    payout: Wording | None = None

    @property
    def figures(self) -> dict[str, Decimal | int | None]:
        """The figures to set, by the names of `PerilStatistics`.

        A peril has one way of stating each of q and r, so the figures of the other ways are set to None.
        """
        figures: dict[str, Decimal | int | None] = {}
        if self.frequency:
            figures.update(dict.fromkeys(FREQUENCY_FIGURES))
        if self.payout:
            figures.update(dict.fromkeys(PAYOUT_FIGURES))
        figures.update(self.given)
        return figures

    @property
    def derivation(self) -> list[Wording]:
        return [Listed(line, " ") for line in self._lines()]

    def added_to_note(self, note: Text) -> Text:
        """Return the note with this derivation in place of an earlier one. What a person wrote in it stays."""
        texts = {}
        for language in LANGUAGES:
            replaced = [opening.in_language(language) for opening, _ in self._lines()]
            if language == "en" and not note.en:  # the note falls back to Russian
                replaced += [_FREQUENCY_OPENING.in_language("ru"), _PAYOUT_OPENING.in_language("ru")]
            lines = [line for line in note.in_language(language).splitlines() if not line.startswith(tuple(replaced))]
            lines += [line.in_language(language) for line in self.derivation]
            texts[language] = "\n".join(lines)
        return Text(**texts)

    def _lines(self) -> list[tuple[Wording, Wording]]:
        """Pair each part of the derivation with the words that open it."""
        lines: list[tuple[Wording, Wording]] = []
        if self.frequency:
            lines.append((_FREQUENCY_OPENING, self.frequency))
        if self.payout:
            lines.append((_PAYOUT_OPENING, self.payout))
        return lines


@dataclass(frozen=True, slots=True)
class Grade:
    """One of the payouts that a peril can lead to, such as a disability group."""

    probability: Decimal
    share: Decimal  # per cent of the sum insured


@dataclass(frozen=True, slots=True)
class FrequencySeverity:
    """The probability and the payout ratio of a portfolio, or of its best or worst part."""

    q: Number
    r: Number


@dataclass(frozen=True, slots=True)
class Comparison:
    """A part of a portfolio beside the mean that it is compared with."""

    part: FrequencySeverity
    mean: FrequencySeverity

    @property
    def relativity(self) -> Fraction:
        """How many times the part's expected payout is the mean's."""
        return Fraction(self.part.q) / Fraction(self.mean.q) * Fraction(self.part.r) / Fraction(self.mean.r)


@dataclass(frozen=True, slots=True)
class Bounds:
    """The range of a coefficient, and how it was derived."""

    lowest: Decimal  # Kmin
    highest: Decimal  # Kmax
    derivation: Sequence[Wording]

    @property
    def figures(self) -> dict[str, Decimal]:
        return {"lowest": self.lowest, "highest": self.highest}


def estimate_frequency(claims: int, exposure: Decimal) -> Estimate:
    """Estimate q as the claims over the exposure."""
    peril = PerilStatistics(claims=claims, exposure=exposure)
    _refuse_if_any(list(peril.frequency_faults()))
    words = Message(
        "the number of claims M over the exposure N in contract-years; {equation}.",
        equation=Equation("q = {M} / {N}", {"M": claims, "N": exposure}, significant(peril.q)),
    )
    return Estimate({"claims": claims, "exposure": exposure}, frequency=words)


def estimate_graded_payouts(grades: Mapping[int, Grade]) -> Estimate:
    """Estimate q = Σ p and r = Σ p · share / Σ p. The grades are numbered, so that a fault can name its own."""
    faults = []
    q = paid = Fraction()
    for number, grade in grades.items():
        faults += check_positive(f"probability_{number}", grade.probability)
        faults += check_positive(f"share_{number}", grade.share)
        q += Fraction(grade.probability)
        paid += Fraction(grade.probability) * Fraction(grade.share) / 100
    if q >= 1:
        message = Message("The probabilities add up to {total}, and must stay below 1.", total=q)
        faults.append(Fault(f"probability_{max(grades)}", Code.OUT_OF_RANGE, message))
    _refuse_if_any(faults)

    probability, ratio = exact_decimal(q), significant(paid / q)
    marks = [subscript(number) for number in range(1, len(grades) + 1)]
    values: dict[str, object] = {"q": probability}
    for mark, grade in zip(marks, grades.values(), strict=True):
        values |= {f"p{mark}": grade.probability, f"s{mark}": Percent(grade.share)}
    total = " + ".join(f"{{p{mark}}}" for mark in marks)
    weighted = " + ".join(f"{{p{mark}}} · {{s{mark}}}" for mark in marks)
    return Estimate(
        {"probability": probability, "payout_ratio": ratio},
        frequency=Message(
            "the sum of the probabilities p of all grades; {equation}.",
            equation=Equation(f"q = {total}", values, probability),
        ),
        payout=Message(
            "the grades' shares s of the sum insured, weighted by their probabilities; {equation}.",
            equation=Equation(f"r = ({weighted}) / {{q}}", values, ratio),
        ),
    )


def estimate_daily_benefit(daily_share: Decimal, days: Decimal) -> Estimate:
    """Estimate r from the daily benefit, in per cent of the sum insured, and the mean days of incapacity."""
    _refuse_if_any(check_positive("daily_share", daily_share) + check_positive("days", days))
    ratio = significant(Fraction(daily_share) / 100 * Fraction(days), 10)
    words = Message(
        "the daily benefit s as a share of the sum insured, times the mean days of incapacity d; {equation}.",
        equation=Equation("r = {s} · {d}", {"s": Percent(daily_share), "d": days}, ratio),
    )
    return Estimate({"payout_ratio": ratio}, payout=words)


def estimate_bounds(
    mean: FrequencySeverity, best: FrequencySeverity, worst: FrequencySeverity, decimals: int
) -> Bounds:
    """Estimate Kmin = (qmin / q) · (rmin / r) and Kmax = (qmax / q) · (rmax / r), rounded half up."""
    faults = []
    for suffix, part in (("", mean), ("_min", best), ("_max", worst)):
        faults += check_positive(f"q{suffix}", significant(part.q))
        faults += check_positive(f"r{suffix}", significant(part.r))
    _refuse_if_any(faults)
    if Comparison(best, mean).relativity > Comparison(worst, mean).relativity:
        message = Message("Kmin comes out above Kmax: the lowest and highest figures are swapped.")
        raise Refused([Fault("q_max", Code.OUT_OF_RANGE, message)])
    opening = Message(
        "The bounds are the ratios of the lowest and of the highest probability q and payout ratio r to their means."
    )
    return bounds_between(Comparison(best, mean), Comparison(worst, mean), decimals, opening)


def bounds_between(best: Comparison, worst: Comparison, decimals: int, opening: Wording) -> Bounds:
    """Take the relativities of the best and of the worst part as a coefficient's bounds."""
    lowest = round_half_up(best.relativity, decimals)
    highest = round_half_up(worst.relativity, decimals)
    if not lowest:
        raise Refused([Fault("decimals", Code.OUT_OF_RANGE, Message("Kmin rounds to zero. Keep more decimals."))])
    derivation = (opening, _bound_equation("min", best, lowest), _bound_equation("max", worst, highest))
    return Bounds(lowest, highest, derivation)


def _bound_equation(end: str, comparison: Comparison, result: Decimal) -> Equation:
    part, mean = comparison.part, comparison.mean
    figures = {f"q{end}": part.q, "q": mean.q, f"r{end}": part.r, "r": mean.r}
    shown: dict[str, object] = {}
    for name, value in figures.items():
        shown[name] = value if isinstance(value, Decimal) else significant(value)
    if part.r == mean.r == 1:  # only the probabilities were compared
        return Equation(f"K{end} = {{q{end}}} / {{q}}", shown, result)
    return Equation(f"K{end} = ({{q{end}}} / {{q}}) · ({{r{end}}} / {{r}})", shown, result)


def _refuse_if_any(faults: list[Fault]) -> None:
    if faults:
        raise Refused(faults)
