"""Ways to arrive at the method's inputs. Each estimate comes with the words that derive it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from office.text import LANGUAGES, Listed, Message, Percent, Text, Wording, round_half_up
from office.text.figures import Number, exact_decimal
from tariffs.actuarial.statistics import Flaw, Flawed, PerilStatistics, not_positive
from tariffs.actuarial.working import Equation, significant, subscript

# A peril has one way of stating each of q and r, so an estimate clears the figures of the other ways.
_NO_FREQUENCY: dict[str, Decimal | int | None] = dict.fromkeys(("probability", "claims", "exposure"))
_NO_PAYOUT: dict[str, Decimal | int | None] = dict.fromkeys(
    ("payout_ratio", "mean_payout", "mean_sum", "payout_deviation")
)
_ON_FREQUENCY = Message("Estimate of the probability:")
_ON_PAYOUT = Message("Estimate of the payout:")


@dataclass(frozen=True, slots=True)
class Estimate:
    """New figures for a peril, and how q, r or both were obtained."""

    given: Mapping[str, Decimal | int | None]
    frequency: Wording | None = None
    payout: Wording | None = None

    @property
    def figures(self) -> dict[str, Decimal | int | None]:
        """By the names of `PerilStatistics`. None clears a figure."""
        return {**(_NO_FREQUENCY if self.frequency else {}), **(_NO_PAYOUT if self.payout else {}), **self.given}

    @property
    def derivation(self) -> list[Wording]:
        return [Listed(line, " ") for line in self._lines()]

    def noted_after(self, note: Text) -> Text:
        """The note with this derivation in place of an earlier one. What a person wrote in it stays."""
        texts = {}
        for language in LANGUAGES:
            openings = tuple(opening.in_language(language) for opening, _ in self._lines())
            kept = [line for line in note.in_language(language).splitlines() if not line.startswith(openings)]
            if language == "en" and not note.en:  # the fallback to Russian
                kept = [line for line in kept if not line.startswith(_openings("ru"))]
            texts[language] = "\n".join([*kept, *(line.in_language(language) for line in self.derivation)])
        return Text(**texts)

    def _lines(self) -> list[tuple[Wording, Wording]]:
        lines = ((_ON_FREQUENCY, self.frequency), (_ON_PAYOUT, self.payout))
        return [(opening, words) for opening, words in lines if words]


@dataclass(frozen=True, slots=True)
class Grade:
    """One of the payouts that a peril can lead to, such as a disability group."""

    probability: Decimal
    share: Decimal  # per cent of the sum insured


@dataclass(frozen=True, slots=True)
class Level:
    """The probability and the payout ratio of a portfolio, or of its best or worst part."""

    q: Number
    r: Number


@dataclass(frozen=True, slots=True)
class Bounds:
    lowest: Decimal  # Kmin
    highest: Decimal  # Kmax
    derivation: Sequence[Wording]

    @property
    def figures(self) -> dict[str, Decimal]:
        return {"lowest": self.lowest, "highest": self.highest}


def estimate_frequency(claims: int, exposure: Decimal) -> Estimate:
    peril = PerilStatistics(claims=claims, exposure=exposure)
    _refuse(*peril.frequency_flaws())
    words = Message(
        "the number of claims M over the exposure N in contract-years; {equation}.",
        equation=Equation("q = {M} / {N}", {"M": claims, "N": exposure}, significant(peril.q)),
    )
    return Estimate({"claims": claims, "exposure": exposure}, frequency=words)


def estimate_graded_payouts(grades: Mapping[int, Grade]) -> Estimate:
    """q = Σ p and r = Σ p · share / Σ p. The grades are numbered, so that a flaw can name its own."""
    _refuse(*_grade_flaws(grades))
    q = sum((Fraction(grade.probability) for grade in grades.values()), Fraction())
    paid = sum((Fraction(grade.probability) * Fraction(grade.share) / 100 for grade in grades.values()), Fraction())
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
    """`daily_share` is in per cent of the sum insured, and `days` is the mean length of an incapacity."""
    _refuse(*_not_positive(daily_share=daily_share, days=days))
    ratio = significant(Fraction(daily_share) / 100 * Fraction(days), 10)
    words = Message(
        "the daily benefit s as a share of the sum insured, times the mean days of incapacity d; {equation}.",
        equation=Equation("r = {s} · {d}", {"s": Percent(daily_share), "d": days}, ratio),
    )
    return Estimate({"payout_ratio": ratio}, payout=words)


def estimate_bounds(mean: Level, best: Level, worst: Level, decimals: int) -> Bounds:
    """Kmin = (qmin / q) · (rmin / r) and Kmax = (qmax / q) · (rmax / r), rounded half up."""
    levels = {"": mean, "_min": best, "_max": worst}
    _refuse(
        *(flaw for end, level in levels.items() for flaw in _not_positive(**{f"q{end}": level.q, f"r{end}": level.r}))
    )
    if relativity(best, mean) > relativity(worst, mean):
        _refuse(Flaw("q_max", Message("Kmin comes out above Kmax: the lowest and highest figures are swapped.")))
    opening = Message(
        "The bounds are the ratios of the lowest and of the highest probability q and payout ratio r to their means."
    )
    return bounds_between((best, mean), (worst, mean), decimals, opening)


def bounds_between(best: Sequence[Level], worst: Sequence[Level], decimals: int, opening: Wording) -> Bounds:
    """Each end is a part of the portfolio, and the mean that it is compared with."""
    lowest, highest = (round_half_up(relativity(part, mean), decimals) for part, mean in (best, worst))
    if not lowest:
        _refuse(Flaw("decimals", Message("Kmin rounds to zero. Keep more decimals.")))
    return Bounds(lowest, highest, (opening, _bound("min", best, lowest), _bound("max", worst, highest)))


def relativity(part: Level, whole: Level) -> Fraction:
    return Fraction(part.q) / Fraction(whole.q) * Fraction(part.r) / Fraction(whole.r)


def _bound(end: str, levels: Sequence[Level], result: Decimal) -> Equation:
    level, mean = levels
    figures = {f"q{end}": level.q, "q": mean.q, f"r{end}": level.r, "r": mean.r}
    shown: dict[str, object] = {name: x if isinstance(x, Decimal) else significant(x) for name, x in figures.items()}
    if level.r == mean.r == 1:  # only the probabilities were compared
        return Equation(f"K{end} = {{q{end}}} / {{q}}", shown, result)
    return Equation(f"K{end} = ({{q{end}}} / {{q}}) · ({{r{end}}} / {{r}})", shown, result)


def _grade_flaws(grades: Mapping[int, Grade]) -> Iterator[Flaw]:
    for number, grade in grades.items():
        yield from _not_positive(**{f"probability_{number}": grade.probability, f"share_{number}": grade.share})
    if (total := sum(Fraction(grade.probability) for grade in grades.values())) >= 1:
        message = Message("The probabilities add up to {total}, and must stay below 1.", total=total)
        yield Flaw(f"probability_{max(grades)}", message)


def _not_positive(**figures: Number) -> list[Flaw]:
    return [not_positive(name, significant(value)) for name, value in figures.items() if value <= 0]


def _openings(language: str) -> tuple[str, ...]:
    return _ON_FREQUENCY.in_language(language), _ON_PAYOUT.in_language(language)


def _refuse(*flaws: Flaw) -> None:
    if flaws:
        raise Flawed(flaws)
