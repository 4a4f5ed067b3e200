"""Justification PDFs: against WeasyPrint alone, in memory over 500, from many threads, and with 5 000 lines."""

import gc
import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from itertools import count
from pathlib import Path
from time import process_time

from pypdf import PdfReader

from benchmarks.rig.figures import Figure, time_in_turns
from benchmarks.rig.portfolios import PRODUCT, passenger_tariff, varied_requests
from office.printing.engine import html_to_pdf
from office.printing.pdf import html_of
from office.text import LANGUAGES
from tariffs.rating.limits import MAX_OBJECTS
from underwriting.accounts.models import User
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.justification import justification_document, justification_pdf
from underwriting.quotes.models import Quote
from underwriting.quotes.validation import validate_quote

DOCUMENTS, WARM_UP, ROUNDS, THREADS = 500, 100, 21, 8


def measure(scratch: Path) -> Iterator[Figure]:
    author = User.objects.create_user("benchmark")
    requests = [request.as_data() for request in varied_requests(passenger_tariff(), DOCUMENTS)]

    def quote_of(request: dict[str, object]) -> Quote:
        return create_quote(validate_quote({**request, "product": PRODUCT, "policyholder": "Benchmark"}), author)

    quotes = [quote_of(request) for request in requests]
    yield from _memory(quotes)
    yield from _against_weasyprint(quotes[:ROUNDS])
    yield _garbled(quotes[: 2 * THREADS])

    risk = next(iter(passenger_tariff().risks))
    lines = [{"risk": risk, "sum_insured": 10**6 + n, "name": f"Insured person {n}"} for n in range(MAX_OBJECTS)]
    largest = quote_of({**requests[0], "lines": lines})
    start = process_time()
    justification_pdf(largest, "ru")
    yield Figure(f"A justification of {MAX_OBJECTS} lines", process_time() - start, "s")


def _memory(quotes: list[Quote]) -> Iterator[Figure]:
    resident = {}
    for number, quote in enumerate(quotes, 1):
        justification_pdf(quote, LANGUAGES[number % 2])
        if number in (WARM_UP, len(quotes)):
            resident[number] = _resident_megabytes()
            yield Figure(f"Memory after {number} different justifications", resident[number], "MB")
    yield Figure("The second against the first", resident[len(quotes)] / resident[WARM_UP], "×", at_most=1.1)


def _resident_megabytes() -> float:
    gc.collect()
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20


def _against_weasyprint(quotes: list[Quote]) -> Iterator[Figure]:
    """WeasyPrint gets the finished HTML, and the same fonts and styles, already loaded."""
    pages = [html_of(justification_document(quote), "ru") for quote in quotes]
    ours, theirs = count(), count()
    seconds = time_in_turns(
        {
            "whole": lambda: justification_pdf(Quote.objects.get(pk=quotes[next(ours)].pk), "ru"),
            "alone": lambda: html_to_pdf(pages[next(theirs)]),
        },
        len(quotes),
    )
    yield Figure("A justification, from the database to the PDF", seconds["whole"], "s")
    yield Figure("WeasyPrint alone, on the same HTML", seconds["alone"], "s")
    yield Figure("The first against the second", seconds["whole"] / seconds["alone"], "×", at_most=1.5)


def _garbled(quotes: list[Quote]) -> Figure:
    """The same documents, printed in turn and all at once, must draw the same."""

    def drawing(quote: Quote) -> list[bytes]:
        pages = PdfReader(BytesIO(justification_pdf(quote, "ru"))).pages
        return [contents.get_data() for page in pages if (contents := page.get_contents()) is not None]

    in_turn = list(map(drawing, quotes))
    with ThreadPoolExecutor(THREADS) as pool:
        differing = sum(a != b for a, b in zip(in_turn, pool.map(drawing, quotes), strict=True))
    return Figure(f"Of {len(quotes)} printed from {THREADS} threads at once, garbled", differing, at_most=0)
