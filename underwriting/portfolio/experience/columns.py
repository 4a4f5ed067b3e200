"""The columns of the two registers and of the flat file, with the headings that accounting systems give them."""

from dataclasses import replace
from typing import Any

from office.parsing.units import Unit
from office.spreadsheets.columns import Column, Holds
from office.text import ROUBLES, Message
from tariffs.batches.headings import as_usual

CONTRACTS, CLAIMS, FLAT = "contracts", "claims", "flat"
# Other reserves are a letter away from «РЗУ», and are no misspelling of it.
HARMLESS_HEADINGS = ("РНУ", "РУУ", "РПНУ", "Пол", "Код", "Years", "Gear")


def _column(code: str, label: Message, aliases: str, required: bool = False, **kind: Any) -> Column:
    return Column(code, label, required, tuple(aliases.split("; ")), **kind)


_CONTRACT = _column(
    "contract",
    Message("Contract number"),
    "Договор; № договора; Договор страхования; Номер договора страхования; Договор №; Полис; Номер полиса; № полиса; "
    "Договор номер; Contract No.; Contract No; Policy; Policy number; Policy No.; Policy No",
    required=True,
)


_PREMIUM = Column(
    "premium",
    Message("Premium"),
    usual_headings=("Страховая премия", "Начисленная премия", "Премия по договору", "Written premium"),
    unit=Unit(1, ROUBLES),
)
_PAYOUT = _column(
    "payout",
    Message("Amount paid"),
    "Выплата; Выплаты; Выплачено; Сумма выплат; Страховая выплата; Сумма страховой выплаты; "
    "Страховое возмещение; Сумма возмещения; Сумма страхового возмещения; Paid; Paid amount; Payouts",
    required=True,
    unit=Unit(1, ROUBLES),
)


def contract_columns(several_risks: bool, segment_heading: str = "") -> list[Column]:
    return [
        _CONTRACT,
        as_usual(Column("start", Message("Start date"), required=True)),
        as_usual(Column("end", Message("End date"), required=True)),
        as_usual(Column("risk", Message("Risk"), required=several_risks)),
        as_usual(Column("sum_insured", Message("Sum insured"), required=True)),
        as_usual(Column("count", Message("Number of insured"), aliases=(Message("Count"),))),
        _column(
            "terminated",
            Message("Early termination: the last day of cover"),
            "Date of early termination; Дата досрочного прекращения; "
            "Дата расторжения; Дата прекращения; Termination date; Cancellation date",
            holds=Holds.DATE,
        ),
        _segment(segment_heading, required=bool(segment_heading)),
        Column("ceased", Message("First day without cover"), holds=Holds.DATE),
        _PREMIUM,
    ]


def claim_columns(segment_heading: str = "") -> list[Column]:
    return [
        _column(
            "claim",
            Message("Claim number"),
            "Убыток; № убытка; Номер дела; № дела; Номер выплатного дела; Номер страхового случая; Claim No.; Claim No",
        ),
        _CONTRACT,
        _column(
            "event_date",
            Message("Date of the event"),
            "Дата события; Дата убытка; Дата случая; Дата страхового события; Дата наступления страхового случая; "
            "Дата наступления убытка; Loss date; Date of loss; Claim date",
            required=True,
            holds=Holds.DATE,
        ),
        as_usual(Column("risk", Message("Risk"))),
        _column("peril", Message("Peril"), "Страховое событие; Событие; Вид события"),
        _PAYOUT,
        _column(
            "reserve",
            Message("Outstanding reserve"),
            "Резерв; РЗУ; РЗНУ; Резерв заявленных убытков; Outstanding; Reserves",
            unit=Unit(1, ROUBLES),
        ),
        _segment(segment_heading, required=False),
    ]


def flat_columns(several_risks: bool) -> list[Column]:
    return [
        _column(
            "exposure", Message("Exposure"), "Экспозиция, лет; Договоро-лет; Полисо-лет; Exposure, years", required=True
        ),
        _column(
            "claims",
            Message("Number of claims"),
            "Число убытков; Количество убытков; Кол-во убытков; Число случаев; Claim count; ClaimNb",
            required=True,
        ),
        replace(_PAYOUT, aliases=(*_PAYOUT.aliases, "Claim amount", "ClaimAmount")),
        as_usual(Column("risk", Message("Risk"), required=several_risks)),
        as_usual(Column("sum_insured", Message("Sum insured"))),
        replace(_PREMIUM, label=Message("Earned premium"), usual_headings=("Премия",)),
        Column("year", Message("Year")),
    ]


def segment_code(heading: str) -> str:
    """Return the segment column's code. A code is a heading too, so a named column must not be `segment`."""
    return "segment_column" if heading else "segment"


def _segment(heading: str, required: bool) -> Column:
    return Column(segment_code(heading), heading or Message("Segment"), required)
