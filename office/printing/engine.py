"""HTML to PDF/A. WeasyPrint is loaded at the first use, so that nothing but printing needs Pango."""

import atexit
import logging
import tempfile
import threading
from functools import cache
from pathlib import Path
from typing import Any

from office.printing.fonts import OWN_FONTS, own_font_path, with_stand_ins
from office.text import Message

# ziamath and the shared font configuration both garble their output when two threads use them.
PRINTING_LOCK = threading.RLock()

SYSTEM_PACKAGES = "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
FORMULA_URL = "data:image/svg+xml;base64,"

_ATTEMPTS = 3


class PrintingUnavailable(Exception):
    """This machine cannot set text now. Unless `message` says otherwise, it lacks the system libraries."""

    def __init__(self, message: Message | None = None) -> None:
        self.message = message or Message(
            "A PDF cannot be printed, because the Pango library is not installed on the server. "
            "On Debian or Ubuntu, install it with: sudo apt-get install {packages}",
            packages=SYSTEM_PACKAGES,
        )
        super().__init__(self.message.in_language("en"))


def html_to_pdf(html: str) -> bytes:
    """Print a page as PDF/A, with every character drawn by a font. May raise `PrintingUnavailable`."""
    with PRINTING_LOCK:
        for _ in range(_ATTEMPTS):
            if not _printer().has_its_fonts():
                _printer.cache_clear()
            printer = _printer()
            content, boxed = printer.print(html)
            if not printer.has_its_fonts():  # they went in the middle of printing
                continue
            if not boxed:
                return content
            html = with_stand_ins(html, boxed)
    raise PrintingUnavailable(
        Message("A PDF cannot be printed, because its fonts could not be kept in the server's temporary folder.")
    )


class _Printer:
    """WeasyPrint with our fonts and styles loaded."""

    def __init__(self) -> None:
        try:
            import weasyprint
            from weasyprint.text.fonts import FontConfiguration
        except OSError as error:
            raise PrintingUnavailable from error

        Path(tempfile.gettempdir()).mkdir(parents=True, exist_ok=True)
        self.fetcher = own_assets_fetcher()
        self.fonts = FontConfiguration()
        atexit.register(self._remove_font_copies)
        rules = Path(__file__).with_name("paper.css").read_text(encoding="utf-8")
        self.styles = weasyprint.CSS(string=rules, font_config=self.fonts, url_fetcher=self.fetcher)

    def _remove_font_copies(self) -> None:
        """Do WeasyPrint's own clean-up early: while Python shuts down, it fails and leaves the copies."""
        self.fonts.__del__()
        self.fonts._folder = None

    def has_its_fonts(self) -> bool:
        """Check WeasyPrint's copies of our fonts. It keeps them in the temporary folder, which systems clean."""
        return len(list(self.fonts._folder.glob("*"))) == len(OWN_FONTS)

    def print(self, html: str) -> tuple[bytes, set[str]]:
        """Return the PDF, and the characters that were drawn in it as boxes."""
        import weasyprint

        boxes = _BoxCollector()
        weasyprint.LOGGER.addFilter(boxes)
        try:
            page = weasyprint.HTML(string=html, url_fetcher=self.fetcher)
            content = page.write_pdf(stylesheets=[self.styles], font_config=self.fonts, pdf_variant="pdf/a-2u")
        finally:
            weasyprint.LOGGER.removeFilter(boxes)
        return bytes(content), boxes.characters


@cache
def _printer() -> _Printer:
    return _Printer()


class _BoxCollector(logging.Filter):
    """Takes WeasyPrint's reports of missing glyphs out of the log, where they would spell somebody's name."""

    def __init__(self) -> None:
        super().__init__()
        self.characters: set[str] = set()

    def filter(self, record: logging.LogRecord) -> bool:
        if str(record.msg).startswith(".notdef") and isinstance(record.args, tuple):
            self.characters.add(str(record.args[0]))
            return False
        return True


def own_assets_fetcher() -> Any:
    """Return a fetcher of our fonts and formulas only. WeasyPrint's own would embed any file or address."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnAssets(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url in OWN_FONTS:
                return URLFetcherResponse(url, own_font_path(url).read_bytes())
            if url.startswith(FORMULA_URL):
                return super().fetch(url)
            raise ValueError(f"A document may not load {url}.")

    return OwnAssets()
