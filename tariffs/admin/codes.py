"""A code for whoever leaves it blank: a methodologist names things, and need not think of programs."""

import re
from collections.abc import Collection
from itertools import count

from office.parsing.choices import normalize

_LATIN = "a b v g d e zh z i y k l m n o p r s t u f kh ts ch sh shch - y - e yu ya".replace("-", "").split(" ")
_TRANSLITERATION = str.maketrans(dict(zip("абвгдежзийклмнопрстуфхцчшщъыьэюя", _LATIN, strict=True)))
# Files and forms take any spelling of yes and no for the choices with these codes.
_KNOWN = {"да": "yes", "нет": "no"}
_LONGEST = 30


def suggest_code(name_ru: str, name_en: str, taken: Collection[str], joint: str = "_") -> str:
    name = normalize(name_en or name_ru)
    words = re.findall("[a-z0-9]+", _KNOWN.get(name, name).translate(_TRANSLITERATION))
    while len(words) > 1 and len(joint.join(words)) > _LONGEST:
        words.pop()
    stem = joint.join(words)[:_LONGEST]
    stem = stem if stem[:1].isalpha() else f"n{stem}"
    codes = (stem if number == 1 else f"{stem}{joint}{number}" for number in count(1))
    return next(code for code in codes if code not in taken)
