"""The rows that were left out or need a look, by their reason."""

from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from office.text import Message, Wording
from tariffs.actuarial.registers import Mismatch
from tariffs.actuarial.study import Remark

MAX_LISTED_ROWS = 20_000  # rows of one reason; the others are only counted


class RowFault(StrEnum):
    BAD_CONTRACT = "bad_contract"
    BAD_ROW = "bad_row"
    BAD_CLAIM = "bad_claim"
    REPEATED_CONTRACT = "repeated_contract"
    REPEATED_CLAIM = "repeated_claim"
    SIMILAR_CONTRACT = "similar_contract"
    SIMILAR_CLAIM = "similar_claim"
    CONTRACT_OUTSIDE_PERIOD = "contract_outside_period"
    TOTAL = "total"


class Effect(StrEnum):
    DISTORTS = "distorts"  # left out, though it may belong in the statistics
    COUNTED = "counted"
    LEFT_OUT = "left_out"  # as it should be


REASONS: dict[str, tuple[Effect, Message]] = {
    Mismatch.NO_CONTRACT: (Effect.DISTORTS, Message("Claims that match no contract")),
    Mismatch.RISK_NOT_COVERED: (Effect.DISTORTS, Message("Claims under a risk that their contract does not cover")),
    Mismatch.OUTSIDE_TERM: (Effect.DISTORTS, Message("Claims dated outside their contract's term")),
    Mismatch.RISK_UNCLEAR: (Effect.DISTORTS, Message("Claims that name no risk, where the contract covers several")),
    Remark.NEGATIVE: (Effect.DISTORTS, Message("Claims whose payments add up to less than zero")),
    RowFault.BAD_CLAIM: (Effect.DISTORTS, Message("Rows of claims that cannot be read")),
    RowFault.BAD_CONTRACT: (Effect.DISTORTS, Message("Rows of contracts that cannot be read")),
    RowFault.BAD_ROW: (Effect.DISTORTS, Message("Rows that cannot be read")),
    Remark.LEVEL_UNCLEAR: (
        Effect.COUNTED,
        Message("Claims put with the first of their contract's rows, which differ in a studied column"),
    ),
    Remark.PERIL_UNCLEAR: (Effect.COUNTED, Message("Claims that name none of their risk's perils")),
    Remark.SEGMENT_UNCLEAR: (Effect.COUNTED, Message("Claims put in no segment, since their contract is in several")),
    Remark.ABOVE_SUM: (Effect.COUNTED, Message("Claims above the sum insured")),
    RowFault.SIMILAR_CLAIM: (Effect.COUNTED, Message("Rows of claims that look like an earlier one")),
    RowFault.SIMILAR_CONTRACT: (Effect.COUNTED, Message("Rows of contracts that look like an earlier one")),
    RowFault.REPEATED_CLAIM: (Effect.LEFT_OUT, Message("Rows of claims that repeat an earlier one in every cell")),
    RowFault.REPEATED_CONTRACT: (
        Effect.LEFT_OUT,
        Message("Rows of contracts that repeat an earlier one in every cell"),
    ),
    Remark.NOTHING_PAID: (Effect.LEFT_OUT, Message("Claims with nothing paid or reserved")),
    Remark.OUTSIDE_PERIOD: (Effect.LEFT_OUT, Message("Claims outside the observation period")),
    RowFault.CONTRACT_OUTSIDE_PERIOD: (Effect.LEFT_OUT, Message("Rows of contracts with no exposure in the period")),
    RowFault.TOTAL: (Effect.LEFT_OUT, Message("Rows that only add up the others")),
}
EFFECTS = {
    Effect.DISTORTS: Message("left out: check them"),
    Effect.COUNTED: Message("counted"),
    Effect.LEFT_OUT: Message("left out"),
}


@dataclass(slots=True)
class Finding:
    reason: str
    count: int = 0
    amount: Decimal = Decimal()  # of the claims among them
    rows: list[Wording] = field(default_factory=list)

    def add(self, row: Wording, amount: Decimal | int = 0) -> None:
        self.count += 1
        self.amount += amount
        if len(self.rows) < MAX_LISTED_ROWS:
            self.rows.append(row)

    @property
    def title(self) -> Message:
        return REASONS[self.reason][1]

    @property
    def effect(self) -> Effect:
        return REASONS[self.reason][0]

    @property
    def effect_label(self) -> Message:
        return EFFECTS[self.effect]

    @property
    def unlisted(self) -> int:
        return self.count - len(self.rows)
