"""An impact analysis as a workbook, and its full list as CSV where a workbook would be too long."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import IO

from office.spreadsheets.limits import MAX_WORKBOOK_ROWS
from office.spreadsheets.writing import OutputColumn, OutputSheet, write_csv, write_xlsx
from office.text import Message, Money, Wording, in_language
from underwriting.portfolio.impact.histogram import describe_band
from underwriting.portfolio.impact.repricing import Repriced
from underwriting.portfolio.impact.summary import Change, Summary, change_of

_FIGURES = (
    Message("Premium before"),
    Message("Premium under the draft"),
    Message("Change, roubles"),
    Message("Change, per cent"),
)
_COUNT = Message("How many")


@dataclass(frozen=True)
class Export:
    summary: Summary
    items: Callable[[], Iterable[Repriced]]
    titles: Sequence[Wording]
    item_header: Sequence[Wording | str]  # of an item's name and details
    risk_names: Mapping[str, Wording]
    language: str

    @property
    def fits_a_workbook(self) -> bool:
        return self.summary.count <= MAX_WORKBOOK_ROWS

    def write_workbook(self, target: IO[bytes]) -> None:
        summary = self.summary
        groups = [
            (Message("Priced both ways, all risks"), summary.total),
            *((self.risk_names.get(risk, risk), change) for risk, change in summary.by_risk.items()),
        ]
        totals = [[self._say(name), change.count, *_figures(change)] for name, change in groups]
        totals += [
            [self._say(Message("Refused by the draft")), summary.refused.count, Money(summary.refused.before)],
            [
                self._say(Message("Priced only by the draft")),
                summary.admitted.count,
                None,
                Money(summary.admitted.after),
            ],
            [self._say(Message("Priced neither way")), summary.unpriced.count],
        ]
        bands = [[self._say(describe_band(at)), band.count, *_figures(band)] for at, band in enumerate(summary.bands)]
        header = [OutputColumn(self._say(title), 22) for title in (_COUNT, *_FIGURES)]
        refused = (item for item in self.items() if item.before and not item.after)
        sheets = [
            OutputSheet(self._say(Message("Totals")), ["", *header], totals, titles=[*map(self._say, self.titles)]),
            OutputSheet(self._say(Message("Size of the changes")), ["", *header], bands),
            self._list(Message("Largest changes"), [*summary.rises, *summary.falls]),
            self._list(Message("Refused by the draft"), islice(refused, MAX_WORKBOOK_ROWS)),
        ]
        if self.fits_a_workbook:
            sheets.append(self._list(Message("Full list"), self.items()))
        write_xlsx(target, sheets)

    def write_full_list(self, target: IO[bytes]) -> None:
        write_csv(target, self._item_header(), self._rows(self.items()), self.language)

    def _list(self, name: Wording, items: Iterable[Repriced]) -> OutputSheet:
        *titles, reason = self._item_header()
        header = [*(OutputColumn(title, 20) for title in titles), OutputColumn(reason, 100)]
        return OutputSheet(self._say(name), header, self._rows(items))

    def _item_header(self) -> list[str]:
        return [*map(self._say, (*self.item_header, *_FIGURES, Message("Why it is refused")))]

    def _rows(self, items: Iterable[Repriced]) -> Iterator[list[object]]:
        for item in items:
            sides = [None if premium is None else Money(premium) for premium in (item.old, item.new)]
            figures = _figures(change) if (change := change_of(item)) else [*sides, None, None]
            yield [item.name, *item.details, *figures, item.why and self._say(item.why)]

    def _say(self, value: object) -> str:
        return in_language(value, self.language)


def _figures(change: Change) -> list[object]:
    return [Money(change.before), Money(change.after), Money(change.amount), change.percent]
