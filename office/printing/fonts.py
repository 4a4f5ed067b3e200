"""The fonts that documents are set in, and the characters that none of them has.

Our own fonts come from Python packages. For a character that they lack, Pango looks in the system's fonts.
One that no font has would be drawn as a box, which PDF/A forbids, so its Unicode number is printed in its place.
"""

import re
import threading
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from office.faults import Caution
from office.text import Listed, Message, Text

# By the URL that paper.css asks for: the package, and the file in it.
OWN_FONTS = {
    "font:regular": ("fontpkg_pt_serif", "files/PT_Serif-Web-Regular.ttf"),
    "font:italic": ("fontpkg_pt_serif", "files/PT_Serif-Web-Italic.ttf"),
    "font:bold": ("fontpkg_pt_serif", "files/PT_Serif-Web-Bold.ttf"),
    "font:bold-italic": ("fontpkg_pt_serif", "files/PT_Serif-Web-BoldItalic.ttf"),
    "font:math": ("ziamath", "fonts/STIXTwoMath-Regular.ttf"),
}
STAND_IN = re.compile(r"\[U\+[0-9A-F]{4,6}\]")
_MOST_NAMED = 10  # characters in one warning

# A Pango font map serves one thread at a time. This is not the printer's lock: a form must not wait for a long PDF.
_SYSTEM_FONTS_LOCK = threading.Lock()


def own_font_path(url: str) -> Path:
    package, path = OWN_FONTS[url]
    spec = find_spec(package)
    assert spec is not None
    assert spec.origin is not None
    return Path(spec.origin).parent / path


def unprintable_characters(text: str) -> list[str]:
    """Return the characters of `text` that no font on this machine has, in the order of their first use."""
    unprintable = []
    for character in dict.fromkeys(text):
        if character.isascii() or ord(character) in _own_code_points():
            continue
        if not _system_can_draw(character):
            unprintable.append(character)
    return unprintable


def with_stand_ins(text: str, unprintable: Iterable[str] | None = None) -> str:
    """Replace each unprintable character with its Unicode number, such as [U+738B]."""
    if unprintable is None:
        unprintable = unprintable_characters(text)
    return text.translate({ord(character): _stand_in(character) for character in unprintable})


def unprintable_warnings(*typed: object) -> list[Caution]:
    """Warn of the characters that a PDF cannot show, if any. `typed` are texts, or lists and dicts of them."""
    unprintable = unprintable_characters("".join(_texts_in(typed)))
    if not unprintable:
        return []
    named = [f"{character} {_stand_in(character)}" for character in unprintable[:_MOST_NAMED]]
    if len(unprintable) > _MOST_NAMED:
        named.append("…")
    why = Message(
        "No font on the server has these characters, so documents will show their codes in their place: "
        "{characters}. Before issuing, spell the text another way, or ask the administrator to install a font.",
        characters=Listed(named),
    )
    return [Caution("unprintable", why)]


def _stand_in(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def _texts_in(data: object) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, Text):
        yield data.ru + data.en
    elif isinstance(data, Mapping):
        yield from _texts_in(list(data.values()))
    elif isinstance(data, list | tuple):
        for item in data:
            yield from _texts_in(item)


@cache
def _own_code_points() -> frozenset[int]:
    from fontTools.ttLib import TTFont

    code_points: set[int] = set()
    for url in ("font:regular", "font:math"):
        with TTFont(own_font_path(url), lazy=True) as font:
            code_points.update(font.getBestCmap())
    return frozenset(code_points)


@cache
def _system_fonts() -> Any:
    """Return WeasyPrint's configuration of the system's fonts, or None where Pango is not installed."""
    try:
        from weasyprint.text.fonts import FontConfiguration
    except OSError:
        return None
    return FontConfiguration()


@lru_cache(maxsize=65536)
def _system_can_draw(character: str) -> bool:
    """Have Pango set the character, as it would in a document, and see whether it found a glyph."""
    with _SYSTEM_FONTS_LOCK:
        fonts = _system_fonts()
        if fonts is None:
            return True  # nothing is printed at all, and `PrintingUnavailable` says why
        from weasyprint.text.ffi import ffi, gobject, pango

        context = ffi.gc(pango.pango_font_map_create_context(fonts.font_map), gobject.g_object_unref)
        layout = ffi.gc(pango.pango_layout_new(context), gobject.g_object_unref)
        pango.pango_layout_set_text(layout, character.encode(errors="ignore"), -1)
        runs = pango.pango_layout_get_line_readonly(layout, 0).runs
        if runs == ffi.NULL:
            return True
        shaped = runs.data.glyphs
        glyphs = [glyph_info.glyph for glyph_info in shaped.glyphs[0 : shaped.num_glyphs]]
        del layout, context  # freed under the lock too
    return not any(glyph & pango.PANGO_GLYPH_UNKNOWN_FLAG for glyph in glyphs)
