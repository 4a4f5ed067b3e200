"""The lines of a contract as a page lists them."""

from dataclasses import dataclass

from office.i18n import localize
from office.parsing.choices import match_key
from office.text import Text
from tariffs.rating.endorsements import Contract, Kind
from tariffs.rating.endorsements.changes import change_label
from tariffs.rating.endorsements.checks import offered_kinds
from tariffs.rating.endorsements.contract import Line
from tariffs.rating.evidence import CoverRecord


@dataclass(frozen=True, slots=True)
class PresentLine:
    position: int
    risk: Text
    now: Line
    issued: CoverRecord

    @property
    def number(self) -> int:
        """People count lines from 1, and the API from 0."""
        return self.position + 1


def present_lines(contract: Contract, query: str = "") -> list[PresentLine]:
    """Return the lines whose name or risk holds every word of the query, or whose number it is."""
    risks, words = contract.tariff.risks, match_key(query).split()
    pairs = enumerate(zip(contract.lines, contract.issued.covers, strict=True))
    every = [PresentLine(position, risks[now.risk].name, now, issued) for position, (now, issued) in pairs]
    return [line for line in every if _matches(line, words)] if words else every


def table_context(contract: Contract) -> dict[str, object]:
    """Return what endorsements/lines_table.html needs besides the lines."""
    kinds = offered_kinds(contract)
    return {
        "count_label": change_label(contract.tariff, "count"),
        "sums_change": Kind.SUM_CHANGE in kinds,
        "counts_change": Kind.COUNT_CHANGE in kinds,
    }


def _matches(line: PresentLine, words: list[str]) -> bool:
    text = match_key(f"{line.now.name} {localize(line.risk)}")
    return words == [str(line.number)] or all(word in text for word in words)
