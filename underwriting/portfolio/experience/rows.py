"""From a register's row to a cover or a claim, or to every fault in it."""

import re
from collections.abc import Callable
from datetime import date, time, timedelta
from decimal import Decimal
from functools import cached_property
from hashlib import blake2b
from typing import Any, TypeVar

from office.parsing.cells import cell_text
from office.parsing.choices import match_key, read_choice, spellings_of
from office.parsing.conventions import Conventions
from office.parsing.dates import read_date, read_event_day, read_last_day
from office.parsing.errors import Unreadable, quoted
from office.parsing.money import read_money
from office.parsing.numbers import read_whole
from office.parsing.text import read_cell_text
from office.spreadsheets.tables import Layout, SheetRow
from office.text import Listed, Message, Money, Wording
from tariffs.actuarial.registers import Claim, Cover
from tariffs.rating import limits
from tariffs.rating.limits import MAX_NAME_LENGTH
from tariffs.rating.terms import MONTHS_IN_YEAR, count_months
from underwriting.portfolio.experience.columns import segment_code
from underwriting.portfolio.experience.groupings import levels_reader
from underwriting.portfolio.experience.parameters import StudyParameters

_Value = TypeVar("_Value")
_SHORTENED = re.compile(r"[0-9][.,][0-9]+E\+[0-9]+")  # what Excel saves to CSV for a long number


class RowReader:
    """Reads the rows of a study's file. Raises `Unreadable` with all of a row's faults, each with its place."""

    def __init__(self, parameters: StudyParameters, layout: Layout) -> None:
        self.layout = layout
        self.segment = segment_code(parameters.segment_heading)
        self.risks = spellings_of({code: risk.name for code, risk in parameters.risks.items()})
        self.only_risk = next(iter(parameters.risks)) if len(parameters.risks) == 1 else None
        self.groupings = parameters.groupings
        self._faults: list[Wording] = []

    @cached_property
    def levels_of(self) -> Callable[[SheetRow], tuple[str, ...]]:
        return levels_reader(self.layout, self.groupings)

    def _risk_of(self, row: SheetRow) -> str:
        if self.only_risk:
            return self._optional(row, "risk", self._read_risk) or self.only_risk
        return str(self._required(row, "risk", self._read_risk))

    def _read_risk(self, value: object, conventions: Conventions) -> str:
        return read_choice(value, self.risks)

    def _begin(self, row: SheetRow) -> None:
        self._faults = []
        self.layout.check(row)

    def _end(self) -> None:
        if self._faults:
            raise Unreadable(Listed(self._faults, " "))

    def _optional(self, row: SheetRow, code: str, read: Callable[[object, Conventions], _Value]) -> _Value | None:
        try:
            return self.layout.read(row, code, read)
        except Unreadable as error:
            self._faults.append(error.message)
            return None

    def _required(self, row: SheetRow, code: str, read: Callable[[object, Conventions], object]) -> Any:
        """Read a required cell. It gives None only where a fault is noted, which `_end` then raises."""
        try:
            return self.layout.require(row, code, read)
        except Unreadable as error:
            self._faults.append(error.message)
            return None


class RegisterReader(RowReader):
    def cover(self, row: SheetRow) -> Cover:
        self._begin(row)
        contract = self._required(row, "contract", _read_reference)
        start, end = self._required(row, "start", read_date), self._required(row, "end", read_last_day)
        if start and end and (why := _term_fault(start, end)):
            self._faults.append(self.layout.fault(row.number, "end", why))
        risk = self._risk_of(row)
        sum_insured = self._required(row, "sum_insured", _read_sum)
        count = self._optional(row, "count", _read_count)
        terminated = self._optional(row, "terminated", read_last_day)
        if ceased := self._optional(row, "ceased", read_date):
            terminated = min(terminated or ceased, ceased - timedelta(days=1))
        segment = self._optional(row, self.segment, _read_label) or ""
        self._end()
        cover = Cover(row.number, contract, risk, start, min(end, terminated or end), sum_insured, count or 1, segment)
        return cover._replace(
            premium=self._premium(row), agreed_days=(end - start).days + 1, levels=self.levels_of(row)
        )

    def _premium(self, row: SheetRow) -> Decimal | None:
        """Read the premium if it can be read. The row counts in the statistics without one."""
        try:
            premium = self.layout.read(row, "premium", _read_payout)
        except Unreadable:
            return None
        return None if premium is None or premium < 0 else premium

    def claim(self, row: SheetRow) -> Claim:
        self._begin(row)
        number = self._optional(row, "claim", _read_reference)
        contract = self._required(row, "contract", _read_reference)
        day = self._required(row, "event_date", read_event_day)
        risk = self._optional(row, "risk", self._read_risk)
        peril = self._optional(row, "peril", _read_label)
        # 1C prints a zero as an empty cell.
        amounts = [self._optional(row, code, _read_payout) for code in ("payout", "reserve")]
        segment = self._optional(row, self.segment, _read_label)
        self._end()
        amount = sum(filter(None, amounts), Decimal())
        return Claim(row.number, contract, day, amount, number or "", risk or "", match_key(peril or ""), segment or "")


def number_key(number: str) -> str:
    """Normalize the number of a contract or a claim: Excel drops leading zeros, 1C puts in spaces."""
    key = match_key(number).replace(" ", "").removeprefix("№")
    return (key.lstrip("0") or "0") if key.isdecimal() else key


def fingerprint(row: SheetRow) -> str:
    """Hash every cell of the row, including the columns that are not read."""
    cells = "\t".join(map(cell_text, row.cells))
    return blake2b(cells.encode(errors="replace"), digest_size=10).hexdigest()


def _read_label(value: Any, conventions: Conventions) -> str:
    return read_cell_text(value, MAX_NAME_LENGTH)


def _read_reference(value: object, conventions: Conventions) -> str:
    """Read the number of a contract or a claim, which is text."""
    text = _read_label(value, conventions)
    if isinstance(value, date | time) or _SHORTENED.fullmatch(text):
        why = Message(
            "Excel has turned the number into {value}. Format the column as text and enter the numbers again.",
            value=quoted(text),
        )
        raise Unreadable(why)
    return text


def _read_sum(value: object, conventions: Conventions) -> Decimal:
    amount = read_money(value, conventions)
    if not 0 < amount <= limits.MAX_SUM_INSURED:
        why = Message("{value} must be above 0 and at most {limit}.", value=amount, limit=Money(limits.MAX_SUM_INSURED))
        raise Unreadable(why)
    return amount


def _read_count(value: object, conventions: Conventions) -> int:
    count = read_whole(value, conventions)
    if not 0 < count <= limits.MAX_COUNT:
        raise Unreadable(Message("{value} must be above 0 and at most {limit}.", value=count, limit=limits.MAX_COUNT))
    return count


def _read_payout(value: object, conventions: Conventions) -> Decimal:
    """Read a payment. A negative one reverses an earlier payment of its claim."""
    amount = read_money(value, conventions)
    if abs(amount) >= limits.PREMIUM_CEILING:
        raise Unreadable(
            Message("{value} is past the limit of {limit}.", value=amount, limit=Money(limits.PREMIUM_CEILING))
        )
    return amount


def _term_fault(start: date, end: date) -> Message | None:
    if end < start:
        return Message("{end} is before the start, {start}.", end=end, start=start)
    if count_months(start, end) > limits.MAX_PERIOD_YEARS * MONTHS_IN_YEAR:
        return Message("{end} makes the period longer than {limit} years.", end=end, limit=limits.MAX_PERIOD_YEARS)
    return None
