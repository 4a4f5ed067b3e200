"""The rows of the two registers, and how a claim finds the cover that it was paid under."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from office.parsing.dates import FIRST_YEAR, LAST_YEAR


class Cover(NamedTuple):
    """A row of the register of contracts: so many people or objects insured against one risk."""

    row: int
    contract: str
    risk: str
    start: date
    end: date  # the last day of cover; before `start` if the contract was ended before it began
    sum_insured: Decimal  # of each
    insured: int = 1
    segment: str = ""
    premium: Decimal | None = None  # of the whole row
    agreed_days: int = 1  # the term as it was agreed, over which the premium is earned
    levels: Sequence[str] = ()  # in the columns that are studied


class Claim(NamedTuple):
    """A row of the register of claims, or all the rows of one claim together. Empty text is not stated."""

    row: int
    contract: str
    day: date  # of the event
    amount: Decimal  # paid and still reserved
    number: str = ""
    risk: str = ""
    peril: str = ""
    segment: str = ""


@dataclass(frozen=True, slots=True)
class Observation:
    """The period that statistics are taken from. Exposure is in contract-years inside it.

    Where a rate is for a whole contract however short, such as a trip, exposure is the contracts that start in it.
    """

    first_day: date = date(FIRST_YEAR, 1, 1)
    last_day: date = date(LAST_YEAR, 12, 31)
    by_contract: bool = False

    @property
    def is_open(self) -> bool:
        """Whether no period was given."""
        return (self.first_day.year, self.last_day.year) == (FIRST_YEAR, LAST_YEAR)

    @property
    def unit(self) -> int:
        """The weight of one unit of exposure."""
        return 1 if self.by_contract else 365

    def weight_of(self, cover: Cover) -> int:
        """Measure a cover's exposure inside the period, in whole numbers: see `unit`."""
        if self.by_contract:
            if self._holds(cover.start) and cover.start <= cover.end:
                return cover.insured
            return 0
        days = (min(cover.end, self.last_day) - max(cover.start, self.first_day)).days + 1
        return cover.insured * max(days, 0)

    def includes(self, claim: Claim, cover: Cover) -> bool:
        """Tell whether a claim counts. It does only where its exposure does."""
        return self._holds(cover.start if self.by_contract else claim.day)

    def excludes_by_date(self, claim: Claim) -> bool:
        """Tell whether the date alone shows that the claim cannot count, whatever its contract."""
        return claim.day < self.first_day or (claim.day > self.last_day and not self.by_contract)

    def _holds(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day


class Mismatch(StrEnum):
    """Why a claim has no cover."""

    NO_CONTRACT = "no_contract"
    RISK_NOT_COVERED = "risk_not_covered"
    OUTSIDE_TERM = "outside_term"
    RISK_UNCLEAR = "risk_unclear"


def merge_payments(rows: Iterable[Claim]) -> list[Claim]:
    """Merge the rows that share a claim's number, contract, risk and peril into one claim, of their earliest date."""
    claims: dict[object, Claim] = {}
    for row in rows:
        if not row.number:
            claims[row.row] = row
            continue
        key = (row.number, row.contract, row.risk, row.peril)
        earlier = claims.get(key)
        if earlier is None:
            claims[key] = row
        else:
            claims[key] = earlier._replace(amount=earlier.amount + row.amount, day=min(earlier.day, row.day))
    return list(claims.values())


def find_covers(claim: Claim, covers: Sequence[Cover]) -> list[Cover] | Mismatch:
    """Find those of a contract's covers that the claim may belong to. They are all of one risk."""
    if not covers:
        return Mismatch.NO_CONTRACT
    of_risk = [cover for cover in covers if claim.risk in ("", cover.risk)]
    if not of_risk:
        return Mismatch.RISK_NOT_COVERED
    in_force = [cover for cover in of_risk if cover.start <= claim.day <= cover.end]
    if not in_force:
        return Mismatch.OUTSIDE_TERM
    if len({cover.risk for cover in in_force}) > 1:
        return Mismatch.RISK_UNCLEAR
    if not claim.segment:
        return in_force
    of_segment = [cover for cover in in_force if cover.segment == claim.segment]
    return of_segment or in_force
