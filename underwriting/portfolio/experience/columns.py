"""The columns of the two registers, with the headings that accounting systems give them."""

from office.spreadsheets.tables import Column
from office.text import Message

CONTRACTS, CLAIMS = "contracts", "claims"
# Other reserves are a letter away from «РЗУ», and are no misspelling of it.
HARMLESS_HEADINGS = ("РНУ", "РУУ", "РПНУ")


def _column(code: str, label: Message, aliases: str, required: bool = False) -> Column:
    return Column(code, label, required, tuple(aliases.split("; ")))


_CONTRACT = _column(
    "contract",
    Message("Contract number"),
    "Договор; № договора; Договор страхования; Номер договора страхования; Договор №; Полис; Номер полиса; № полиса; "
    "Contract No.; Contract No; Policy; Policy number; Policy No.; Policy No",
    required=True,
)
_RISK_ALIASES = "Риск; Риски; Страховой риск; Тарифная группа; Risks"


def contract_columns(several_risks: bool, segment_heading: str = "") -> list[Column]:
    return [
        _CONTRACT,
        _column(
            "start",
            Message("Start date"),
            "Дата начала; Начало; Начало действия; Дата начала действия; Дата начала действия договора; "
            "Дата начала страхования; Начало страхования; Дата начала ответственности; Действует с; "
            "Inception; Inception date",
            required=True,
        ),
        _column(
            "end",
            Message("End date"),
            "Дата окончания; Окончание; Окончание действия; Дата окончания действия; "
            "Дата окончания действия договора; Дата окончания страхования; Окончание страхования; "
            "Дата окончания ответственности; Действует по; Expiry; Expiry date",
            required=True,
        ),
        _column("risk", Message("Risk"), _RISK_ALIASES, required=several_risks),
        _column("sum_insured", Message("Sum insured"), "Страховая сумма; Insured sum", required=True),
        _column(
            "count",
            Message("Number of insured"),
            "Количество; Кол-во; Количество застрахованных; Кол-во застрахованных; Численность; "
            "Число застрахованных лиц; Количество застрахованных лиц; Количество объектов; Headcount",
        ),
        _column(
            "terminated",
            Message("Date of early termination"),
            "Дата расторжения; Дата прекращения; Termination date; Cancellation date",
        ),
        _segment(segment_heading, required=bool(segment_heading)),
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
        ),
        _column("risk", Message("Risk"), _RISK_ALIASES),
        _column("peril", Message("Peril"), "Страховое событие; Событие; Вид события"),
        _column(
            "payout",
            Message("Amount paid"),
            "Выплата; Выплаты; Выплачено; Сумма выплат; Страховая выплата; Сумма страховой выплаты; "
            "Страховое возмещение; Сумма возмещения; Сумма страхового возмещения; Paid; Paid amount; Payouts",
            required=True,
        ),
        _column(
            "reserve",
            Message("Outstanding reserve"),
            "Резерв; РЗУ; РЗНУ; Резерв заявленных убытков; Outstanding; Reserves",
        ),
        _segment(segment_heading, required=False),
    ]


def segment_code(heading: str) -> str:
    """Return the segment column's code. A code is a heading too, so a named column must not be `segment`."""
    return "segment_column" if heading else "segment"


def _segment(heading: str, required: bool) -> Column:
    return Column(segment_code(heading), heading or Message("Segment"), required)
