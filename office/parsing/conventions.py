"""What settles a value that could be read in two ways."""

from dataclasses import dataclass

from office.parsing.units import Unit


@dataclass(frozen=True, slots=True)
class Conventions:
    """How a source writes numbers and dates. Where it is None, a value that depends on it is refused."""

    decimal_mark: str | None = None  # decides whether 50,000 is fifty or fifty thousand
    day_first: bool | None = None  # decides whether 01/02/2027 is in February or in January
    plain_dot: bool = False  # 50.000 is fifty, although 50,000 stays ambiguous
    serial_year: int | None = None  # 1900 or 1904 in a workbook, where a number may stand for a date
    unit: Unit | None = None  # that of a column of money, where its heading or the table's title names one


UNSETTLED = Conventions()
TYPED_IN_RUSSIAN = Conventions(day_first=True)
API = Conventions(plain_dot=True)
