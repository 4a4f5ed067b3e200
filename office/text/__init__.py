"""Words and figures that are put into Russian or English only when somebody reads them.

The pure packages cannot ask Django for the reader's language, and one calculation is shown in both.
So they return a `Text` (a product's own wording) or a `Message` (ours), and `in_language` renders it.
"""

from office.text.figures import (
    Percent,
    as_decimal,
    format_date,
    format_number,
    plain,
    round_half_up,
    share_of,
)
from office.text.messages import LANGUAGES, Counted, Listed, Message, Text, Wording, in_language
from office.text.money import ROUBLES, Money, Price, currency_sign

__all__ = [
    "LANGUAGES",
    "ROUBLES",
    "Counted",
    "Listed",
    "Message",
    "Money",
    "Percent",
    "Price",
    "Text",
    "Wording",
    "as_decimal",
    "currency_sign",
    "format_date",
    "format_number",
    "in_language",
    "plain",
    "round_half_up",
    "share_of",
]
