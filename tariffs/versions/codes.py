"""Makes a code from a name, so that a methodologist need not invent one."""

import re
from collections.abc import Collection

from office.parsing.choices import normalize

_CYRILLIC = "абвгдежзийклмнопрстуфхцчшщыэюя"
_LATIN = "a b v g d e zh z i y k l m n o p r s t u f kh ts ch sh shch y e yu ya"
_TRANSLITERATION = str.maketrans(dict(zip(_CYRILLIC, _LATIN.split(), strict=True)) | {"ъ": "", "ь": ""})
# Files and forms take any spelling of yes and no for the choices with these codes.
_YES_AND_NO = {"да": "yes", "нет": "no"}
_MAX_LENGTH = 30


def suggest_code(name_ru: str, name_en: str, taken: Collection[str], separator: str = "_") -> str:
    """Return a free code made of the English name, or else of the transliterated Russian one."""
    name = normalize(name_en or name_ru)
    name = _YES_AND_NO.get(name, name)
    words = re.findall("[a-z0-9]+", name.translate(_TRANSLITERATION))
    while len(words) > 1 and len(separator.join(words)) > _MAX_LENGTH:
        words.pop()
    stem = separator.join(words)[:_MAX_LENGTH]
    if not stem[:1].isalpha():
        stem = f"n{stem}"
    code, number = stem, 1
    while code in taken:
        # Past a few namesakes the numbers leap, or a long list of them would take quadratic time.
        number = number + 1 if number < 9 else max(number + 1, len(taken))
        code = f"{stem}{separator}{number}"
    return code
