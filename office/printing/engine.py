"""HTML to PDF/A. WeasyPrint is loaded at the first use, so that nothing but printing needs Pango."""

import atexit
import threading
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from office.text import Message

# ziamath and the shared font configuration both garble their output when two threads use them.
PRINTING_LOCK = threading.RLock()

SYSTEM_PACKAGES = "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
FORMULA_URL = "data:image/svg+xml;base64,"

_FONTS = {
    "font:regular": ("fontpkg_pt_serif", "files/PT_Serif-Web-Regular.ttf"),
    "font:italic": ("fontpkg_pt_serif", "files/PT_Serif-Web-Italic.ttf"),
    "font:bold": ("fontpkg_pt_serif", "files/PT_Serif-Web-Bold.ttf"),
    "font:bold-italic": ("fontpkg_pt_serif", "files/PT_Serif-Web-BoldItalic.ttf"),
    "font:math": ("ziamath", "fonts/STIXTwoMath-Regular.ttf"),
}


class PrintingUnavailable(Exception):
    """This machine lacks the system libraries that set text."""

    def __init__(self) -> None:
        self.message = Message(
            "A PDF cannot be printed, because the Pango library is not installed on the server. "
            "On Debian or Ubuntu, install it with: sudo apt-get install {packages}",
            packages=SYSTEM_PACKAGES,
        )
        super().__init__(self.message.in_language("en"))


def html_to_pdf(html: str) -> bytes:
    with PRINTING_LOCK:
        return _printer()(html)


@cache
def _printer() -> Callable[[str], bytes]:
    """Fonts and styles are loaded once for the process."""
    try:
        import weasyprint
        from weasyprint.text.fonts import FontConfiguration
    except OSError as error:
        raise PrintingUnavailable from error

    fetcher, fonts = own_assets_fetcher(), FontConfiguration()
    atexit.register(fonts.__del__)  # removes its copies of the fonts, which the end of the process would leave
    rules = Path(__file__).with_name("paper.css").read_text(encoding="utf-8")
    styles = weasyprint.CSS(string=rules, font_config=fonts, url_fetcher=fetcher)

    def print_html(html: str) -> bytes:
        page = weasyprint.HTML(string=html, url_fetcher=fetcher)
        return bytes(page.write_pdf(stylesheets=[styles], font_config=fonts, pdf_variant="pdf/a-2u"))

    return print_html


def own_assets_fetcher() -> Any:
    """WeasyPrint's own fetcher would embed any local file or address that a document named."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnAssets(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url in _FONTS:
                return URLFetcherResponse(url, _packaged_file(*_FONTS[url]))
            if url.startswith(FORMULA_URL):
                return super().fetch(url)
            raise ValueError(f"A document may not load {url}.")

    return OwnAssets()


def _packaged_file(package: str, path: str) -> bytes:
    spec = find_spec(package)
    assert spec is not None
    assert spec.origin is not None
    return (Path(spec.origin).parent / path).read_bytes()
