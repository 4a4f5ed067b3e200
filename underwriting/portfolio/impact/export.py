"""An impact analysis as a workbook, and its full list as CSV where a workbook would be too long."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import IO

from office.spreadsheets.limits import MAX_WORKBOOK_ROWS
from office.spreadsheets.writing import OutputColumn, OutputSheet, write_csv, write_xlsx
from office.text import ROUBLES, Message, Money, Wording, in_language
from underwriting.portfolio.impact.histogram import describe_band
from underwriting.portfolio.impact.items import RepricedItem
from underwriting.portfolio.impact.summary import Change, Summary, change_of

_FIGURES = (
    Message("Premium before"),
    Message("Premium under the draft"),
    Message("Change in premium"),
    Message("Change, per cent"),
)


@dataclass(frozen=True)
class ImpactExport:
    """Writes the files of a result. Unless all is in roubles, each row names its currency."""

    summaries: Mapping[str, Summary]  # by currency
    items: Callable[[], Iterable[RepricedItem]]
    titles: Sequence[Wording]
    item_header: Sequence[Wording | str]  # of an item's name and details
    risk_names: Mapping[str, Wording]
    language: str

    @property
    def fits_a_workbook(self) -> bool:
        return sum(summary.count for summary in self.summaries.values()) <= MAX_WORKBOOK_ROWS

    def write_workbook(self, target: IO[bytes]) -> None:
        totals: list[list[object]] = []
        bands: list[list[object]] = []
        movers: list[RepricedItem] = []
        for currency, summary in self.summaries.items():
            for name, figures in self._totals(summary):
                totals.append([self._localize(name), *self._currency_cell(currency), *figures])
            for position, band in enumerate(summary.bands):
                name = describe_band(position)
                bands.append([self._localize(name), *self._currency_cell(currency), band.count, *_figures(band)])
            movers += summary.rises + summary.falls
        header: list[OutputColumn | str] = [""]
        for title in (*self._currency_cell(Message("Currency")), Message("How many"), *_FIGURES):
            header.append(OutputColumn(self._localize(title), 22))
        titles = [self._localize(title) for title in self.titles]
        refused = (item for item in self.items() if item.before and not item.after)
        sheets = [
            OutputSheet(self._localize(Message("Totals")), header, totals, titles=titles),
            OutputSheet(self._localize(Message("Size of the changes")), header, bands),
            self._item_sheet(Message("Largest changes"), movers),
            self._item_sheet(Message("Refused by the draft"), islice(refused, MAX_WORKBOOK_ROWS)),
        ]
        if self.fits_a_workbook:
            sheets.append(self._item_sheet(Message("Full list"), self.items()))
        write_xlsx(target, sheets)

    def write_full_list(self, target: IO[bytes]) -> None:
        write_csv(target, self._item_header(), self._item_rows(self.items()), self.language)

    def _totals(self, summary: Summary) -> Iterator[tuple[Wording, list[object]]]:
        yield Message("Priced both ways, all risks"), [summary.total.count, *_figures(summary.total)]
        for risk, name in self.risk_names.items():
            if risk in summary.by_risk:
                yield name, [summary.by_risk[risk].count, *_figures(summary.by_risk[risk])]
        yield Message("Refused by the draft"), [summary.refused.count, Money(summary.refused.before)]
        yield Message("Priced only by the draft"), [summary.admitted.count, None, Money(summary.admitted.after)]
        yield Message("Priced neither way"), [summary.unpriced.count]

    def _item_sheet(self, name: Wording, items: Iterable[RepricedItem]) -> OutputSheet:
        *titles, reason = self._item_header()
        header = [*(OutputColumn(title, 20) for title in titles), OutputColumn(reason, 100)]
        return OutputSheet(self._localize(name), header, self._item_rows(items))

    def _item_header(self) -> list[str]:
        titles = (*self.item_header, *self._currency_cell(Message("Currency")), *_FIGURES, Message("Why it is refused"))
        return [self._localize(title) for title in titles]

    def _item_rows(self, items: Iterable[RepricedItem]) -> Iterator[list[object]]:
        for item in items:
            change = change_of(item)
            if change:
                figures = _figures(change)
            else:
                figures = [None if premium is None else Money(premium) for premium in (item.old, item.new, None, None)]
            why = item.why and self._localize(item.why)
            yield [item.name, *item.details, *self._currency_cell(item.currency), *figures, why]

    def _currency_cell(self, cell: object) -> list[object]:
        return [] if self.summaries.keys() <= {ROUBLES} else [cell]

    def _localize(self, value: object) -> str:
        return in_language(value, self.language)


def _figures(change: Change) -> list[object]:
    return [Money(change.before), Money(change.after), Money(change.amount), change.percent]
