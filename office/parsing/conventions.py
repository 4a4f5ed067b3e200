"""What settles a value that could be read in two ways."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Conventions:
    """How a source writes numbers and dates. Where it is None, a value that depends on it is refused."""

    decimal_mark: str | None = None  # decides whether 50,000 is fifty or fifty thousand
    day_first: bool | None = None  # decides whether 01/02/2027 is in February or in January
    plain_dot: bool = False  # 50.000 is fifty, although 50,000 stays ambiguous


UNSETTLED = Conventions()
TYPED_IN_RUSSIAN = Conventions(day_first=True)
API = Conventions(plain_dot=True)
