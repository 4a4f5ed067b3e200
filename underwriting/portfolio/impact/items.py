"""What an impact analysis learns of one quote, or of one row of a file."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from office.parsing.cells import Cell
from office.text import ROUBLES, Wording

Premiums = dict[str, Decimal]  # by risk, and under `TOP_UP` what brings them up to the minimum premium

TOP_UP = ""


@dataclass(frozen=True, slots=True)
class RepricedItem:
    """The premiums before and under the draft. A side that refuses the item has none."""

    name: str | int  # a quote's number, or a row's
    details: Sequence[Cell]
    before: Premiums | None
    after: Premiums | None
    why: Wording | None = None  # the draft's reason to refuse, or else that of the other side
    currency: str = ROUBLES  # of both sides; release 1.0.0 stored none

    def as_data(self) -> list[Any]:
        return [self.name, self.details, self.before, self.after, self.why, self.currency]

    @property
    def old(self) -> Decimal | None:
        return _total(self.before)

    @property
    def new(self) -> Decimal | None:
        return _total(self.after)


def _total(premiums: Premiums | None) -> Decimal | None:
    return None if premiums is None else sum(premiums.values(), Decimal())
