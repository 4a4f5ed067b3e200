"""Reading the form as a browser posts it. The server keeps no open form, so each post holds all of it."""

import re
from collections.abc import Sequence

from django.core import signing
from django.http import QueryDict

from tariffs.rating.limits import MAX_OBJECTS
from underwriting.quotes.form.raw_data import Fields, RawCover, RawFormData, RawObject, filled
from underwriting.quotes.form.translation import SINGLE_FIELDS

# The form's own controls and an amendment's fields: they are kept as typed, and are no part of the quote.
_AUXILIARY_FIELDS = ("term", "find", "people_sum", "own_field", "target", "vary", "effective", "due", "reason")
_POSITION = r"([0-9]{1,5})"
_CODE = r"[A-Za-z0-9_]+"
_QUOTE_FIELD = re.compile(rf"(?:inputs|coefficients|reasons|leaves)\.{_CODE}")
_OBJECT_FIELD = re.compile(
    rf"objects\.{_POSITION}\.(name|number|effective|sum_insured|count|(?:inputs|coefficients)\.{_CODE})"
)
_COVER_FIELD = re.compile(rf"objects\.{_POSITION}\.covers\.{_POSITION}\.(risk|offer|sum_insured|coefficients\.{_CODE})")
_MEMBER_FIELD = re.compile(rf"lists\.({_CODE})\.{_POSITION}(?:\.({_CODE}))?")
_LINE_PARTS = ("risk", "name", "sum_insured", "count")
_LINE_FIELD = re.compile(rf"lines\.{_POSITION}\.({'|'.join(_LINE_PARTS)})")
_PACKING_SALT = "quote form objects"


def read_post(post: QueryDict) -> RawFormData:
    texts = {name: post.getlist(name)[-1] for name in post}
    raw = RawFormData(lists=_posted_lists(texts), upload_risks=post.getlist("people_risk"))
    for name, text in texts.items():
        if name in SINGLE_FIELDS or name in _AUXILIARY_FIELDS or _QUOTE_FIELD.fullmatch(name):
            raw.fields[name] = text
    if any(map(_LINE_FIELD.fullmatch, texts)):
        raw.objects, raw.came_as_lines = _posted_lines(texts), True
        return raw
    raw.objects, raw.came_as_lines = _posted_objects(texts), "as_lines" in texts
    try:
        before = _unpack_objects(texts.get("objects_before", ""))
        after = _unpack_objects(texts.get("objects_after", ""))
    except signing.BadSignature:
        raw.is_damaged = True
    else:
        raw.objects, raw.in_view = [*before, *raw.objects, *after], len(before)
    return raw


def pack_objects(rows: Sequence[RawObject]) -> str:
    """Compress the objects that are out of view into the text of one hidden field."""
    if not rows:
        return ""
    packed = []
    for row in rows:
        covers = [(cover.risk, cover.ticked, filled(cover.fields)) for cover in row.covers if not cover.is_blank]
        packed.append((filled(row.fields), covers))
    return signing.Signer(salt=_PACKING_SALT).sign_object(packed, compress=True)


def _unpack_objects(text: str) -> list[RawObject]:
    """Read what `pack_objects` wrote. The signature is checked first, so nobody else's text is decompressed."""
    if not text:
        return []
    packed = signing.Signer(salt=_PACKING_SALT).unsign_object(text)
    return [RawObject(fields, [RawCover(*cover) for cover in covers]) for fields, covers in packed]


def _posted_objects(texts: Fields) -> list[RawObject]:
    rows: dict[int, RawObject] = {}
    covers: dict[tuple[int, int], Fields] = {}
    for name, text in texts.items():
        if found := _OBJECT_FIELD.fullmatch(name):
            rows.setdefault(int(found[1]), RawObject()).fields[found[2]] = text
        elif found := _COVER_FIELD.fullmatch(name):
            covers.setdefault((int(found[1]), int(found[2])), {})[found[3]] = text
    for (position, _), fields in sorted(covers.items()):
        # A browser does not send an unticked box, so a hidden `offer` names its risk too.
        ticked, offered = fields.pop("risk", ""), fields.pop("offer", "")
        rows.setdefault(position, RawObject()).covers.append(RawCover(ticked or offered, bool(ticked), fields))
    return [rows[position] for position in sorted(rows)]


def _posted_lists(texts: Fields) -> dict[str, list[Fields]]:
    members: dict[tuple[str, int], Fields] = {}
    for name, text in texts.items():
        if found := _MEMBER_FIELD.fullmatch(name):
            member = members.setdefault((found[1], int(found[2])), {})
            if found[3]:
                member[found[3]] = text
    lists: dict[str, list[Fields]] = {}
    for (code, _), member in sorted(members.items()):
        lists.setdefault(code, []).append(member)
    return lists


def _posted_lines(texts: Fields) -> list[RawObject]:
    """Read the lines of release 1.0.0's form. One that only names a risk was an offer, and is left out."""
    shown: dict[int, Fields] = {}
    for name, text in texts.items():
        if found := _LINE_FIELD.fullmatch(name):
            shown.setdefault(int(found[1]), {})[found[2]] = text
    lines = _unpack_lines(texts.get("lines_before", ""))
    lines += [shown[position] for position in sorted(shown)]
    lines += _unpack_lines(texts.get("lines_after", ""))
    rows = []
    for line in lines:
        risk = line.pop("risk", "")
        if filled(line):
            rows.append(RawObject(line, [RawCover(risk)] if risk else []))
    return rows


def _unpack_lines(text: str) -> list[Fields]:
    lines = text.replace("\r", "").split("\n", MAX_OBJECTS)
    return [dict(zip(_LINE_PARTS, line.split("\t"), strict=False)) for line in lines if line]
