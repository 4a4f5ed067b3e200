"""What a batch comes to."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Self

from office.text import ROUBLES, Money, Wording

LISTED_ERRORS = 20


@dataclass
class BatchTotals:
    """The counts of a batch's rows, its premium in each currency, and its first errors."""

    priced: int = 0
    refused: int = 0
    premiums: dict[str, Decimal] = field(default_factory=dict)  # by currency
    first_errors: list[Wording] = field(default_factory=list)
    rows_by_version: Counter[int] = field(default_factory=Counter)
    referred: int = 0  # priced rows that a senior would have to approve
    warned: int = 0

    def add_premium(self, premium: Decimal, currency: str) -> None:
        self.premiums[currency] = self.premiums.get(currency, 0) + premium

    def add_errors(self, errors: Iterable[Wording]) -> None:
        self.first_errors = [*self.first_errors, *errors][:LISTED_ERRORS]

    def add(self, other: "BatchTotals") -> None:
        self.priced += other.priced
        self.refused += other.refused
        self.referred += other.referred
        self.warned += other.warned
        for currency, premium in other.premiums.items():
            self.add_premium(premium, currency)
        self.add_errors(other.first_errors)
        self.rows_by_version.update(other.rows_by_version)

    @property
    def amounts(self) -> list[Money]:
        """The total premium in each currency."""
        return [Money(premium, currency) for currency, premium in sorted(self.premiums.items())]

    def as_data(self) -> dict[str, Any]:
        return vars(self) | {"rows_by_version": sorted(self.rows_by_version.items())}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        """Read what `as_data` gave. Release 1.0.0 stored one `premium`, in roubles, and no warnings."""
        premiums = data["premiums"] if "premiums" in data else {ROUBLES: data["premium"]}
        by_version = Counter({int(number): rows for number, rows in dict(data["rows_by_version"]).items()})
        flagged = (data.get("referred", 0), data.get("warned", 0))
        return cls(data["priced"], data["refused"], premiums, data["first_errors"], by_version, *flagged)
