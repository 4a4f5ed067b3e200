"""Parses the body of `POST base-rates/`."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

from office.faults import Code, Fault, Refused
from office.parsing.conventions import Conventions
from office.parsing.numbers import read_amount, read_decimal, read_percent, read_probability, read_whole
from office.text import Message, Wording
from tariffs.actuarial.statistics import (
    MAX_PERILS,
    PerilStatistics,
    RiskStatistics,
    check_assumptions,
    check_positive,
)
from tariffs.actuarial.trend import LossHistory
from tariffs.base_rates.figures import LABELS
from tariffs.models.risks import YEARLY_FIGURES
from tariffs.rating.parsing import FieldReader
from tariffs.rating.phrases import about

_KEYS = frozenset({"contracts", "quantile", "load", "printed_gross", "perils"})
_PERIL_READERS: dict[str, Callable[[object, Conventions], Any]] = {
    "probability": read_probability,
    "claims": read_whole,
    "exposure": read_amount,
    "payout_ratio": read_decimal,
    "mean_payout": read_amount,
    "mean_sum": read_amount,
    "payout_deviation": read_amount,
}


class _StatisticsReader(FieldReader):
    def refuse(self, field: str, code: Code, why: Wording) -> None:
        label = LABELS.get(field.rpartition(".")[2]) or LABELS.get(field.partition(".")[0], LABELS["perils"])
        self.faults.append(Fault(field, code, about(label, why)))

    def add_faults(self, prefix: str, faults: Iterable[Fault]) -> None:
        for fault in faults:
            self.refuse(prefix + fault.field, fault.code, fault.message)


def read_statistics(data: Mapping[str, Any]) -> tuple[RiskStatistics, Decimal | None]:
    """Read the statistics and the printed gross rate, or raise `Refused` with every fault."""
    reader = _StatisticsReader(None)
    reader.refuse_unknown("", data, _KEYS)
    contracts = reader.read("contracts", data.get("contracts"), read_whole, required=True)
    quantile = reader.read("quantile", data.get("quantile"), read_decimal, required=True)
    load = reader.read("load", data.get("load"), read_percent, required=True)
    reader.add_faults("", check_assumptions(contracts, quantile, load))
    printed = reader.read("printed_gross", data.get("printed_gross"), read_percent)
    reader.add_faults("", check_positive("printed_gross", printed))
    perils = _read_perils(reader, data.get("perils"))
    if reader.faults or contracts is None or quantile is None or load is None:
        raise Refused(reader.faults)
    return RiskStatistics(perils, contracts, quantile, load), printed


def read_history(data: Mapping[str, Any]) -> tuple[LossHistory, Decimal | None]:
    """Read the years of Methodology No. 2 and the printed gross rate, or raise `Refused` with every fault."""
    reader = _StatisticsReader(None)
    reader.refuse_unknown("", data, frozenset({*YEARLY_FIGURES, "guarantee", "load", "printed_gross"}))
    years: dict[str, Any] = {name: _read_years(reader, name, data.get(name)) for name in YEARLY_FIGURES}
    guarantee = reader.read("guarantee", data.get("guarantee"), read_decimal, required=True)
    load = reader.read("load", data.get("load"), read_percent, required=True)
    printed = reader.read("printed_gross", data.get("printed_gross"), read_percent)
    reader.add_faults("", check_positive("printed_gross", printed))
    if reader.faults or guarantee is None or load is None:
        raise Refused(reader.faults)
    history = LossHistory(guarantee, load, **years)
    reader.add_faults("", history.faults())
    reader.raise_faults()
    return history, printed


def _read_years(reader: _StatisticsReader, name: str, given: object) -> list[Decimal | None]:
    items = reader.items(name, given)
    read = read_percent if name == "loss_ratios" else read_amount
    return [reader.read(f"{name}.{at}", item, read, required=True) for at, item in enumerate(items)]


def _read_perils(reader: _StatisticsReader, given: object) -> tuple[PerilStatistics, ...]:
    perils = reader.items("perils", given)
    if given is None or given == []:
        reader.refuse("perils", Code.REQUIRED, Message("give at least one peril."))
    elif len(perils) > MAX_PERILS:
        why = Message(
            "a risk pools at most {limit} perils, and this one has {count}.", limit=MAX_PERILS, count=len(perils)
        )
        reader.refuse("perils", Code.OUT_OF_RANGE, why)
    else:
        return tuple(_read_peril(reader, f"perils.{position}", peril) for position, peril in enumerate(perils))
    return ()


def _read_peril(reader: _StatisticsReader, field: str, given: object) -> PerilStatistics:
    if not isinstance(given, Mapping):
        reader.refuse_not_mapping(field, given)
        return PerilStatistics()
    reader.refuse_unknown(f"{field}.", given, _PERIL_READERS)
    figures: dict[str, Any] = {}
    unread = set()
    for name, read in _PERIL_READERS.items():
        faults_before = len(reader.faults)
        figures[name] = reader.read(f"{field}.{name}", given.get(name), read)
        if len(reader.faults) > faults_before:
            unread.add(name)
    peril = PerilStatistics(**figures)
    reader.add_faults(f"{field}.", peril.faults(unread))
    return peril
