"""How large a request may be."""

from decimal import Decimal

MAX_SUM_INSURED = Decimal(10**12)
MAX_COUNT = 10**9
PREMIUM_CEILING = Decimal(10**15)  # a premium stays below it
MAX_PERIOD_YEARS = 50
MAX_LINES = 5_000
MAX_FORMULA_LENGTH = 500
