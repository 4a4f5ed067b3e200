"""How large a request and a tariff may be."""

from decimal import Decimal

MAX_SUM_INSURED = Decimal(10**12)
MAX_COUNT = 10**9
PREMIUM_CEILING = Decimal(10**15)  # a premium stays below it
MAX_PERIOD_YEARS = 50
MAX_OBJECTS = 5_000
MAX_COVERS = 25_000
MAX_MEMBERS = 50
MAX_ALTERATIONS = 2 * MAX_OBJECTS  # in one amendment: enough to replace a whole list
MAX_NAME_LENGTH = 300
MAX_REASON_LENGTH = 2_000  # of a reason, a comment or a note
MIN_EXCHANGE_RATE = Decimal("0.000001")  # roubles for one unit
MAX_EXCHANGE_RATE = Decimal(10**6)

MAX_FORMULA_LENGTH = 500
MAX_CHOICES = 20_000
MAX_CELLS = 200_000
MAX_ROW_KEYS = 4
