"""Underwriters who work through the API without a pause, and the audit of what the server told them."""

import json
import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from io import BytesIO
from itertools import cycle
from threading import Event
from typing import Any

from pypdf import PdfReader

from benchmarks.rig.figures import Figure
from benchmarks.rig.installations import Installation
from benchmarks.rig.portfolios import passenger_tariff, varied_requests
from underwriting.accounts.models import User
from underwriting.accounts.tokens import create_token
from underwriting.quotes.justification import justification_pdf
from underwriting.quotes.models import Document

NO_ANSWER = 0  # in place of a status
_CALCULATIONS_PER_QUOTE = 5


def create_underwriters(count: int) -> list[str]:
    """Create so many underwriters, and return their API tokens."""
    return [create_token(User.objects.create_user(f"underwriter-{number}")) for number in range(count)]


def api_requests(count: int) -> list[dict[str, Any]]:
    tariff = passenger_tariff()
    return [{"product": tariff.product, **request.as_data()} for request in varied_requests(tariff, count)]


def call(link: HTTPConnection, token: str, address: str, body: object = None) -> tuple[int, bytes]:
    """Call the API: POST where there is a body, and else GET."""
    headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}
    method, content = ("GET", None) if body is None else ("POST", json.dumps(body).encode())
    try:
        link.request(method, f"/api/v1/{address}", content, headers)
        response = link.getresponse()
        return response.status, response.read()
    except (OSError, HTTPException):
        return NO_ANSWER, b""


@dataclass
class SavedQuote:
    token: str
    id: int
    policyholder: str
    premium: str
    number: str | None = None
    pdf: bytes | None = None


class _Stopped(Exception):
    pass


@dataclass
class SimulatedUsers:
    """Users who work in threads. A request that fails is counted, and sent again as a user would send it."""

    tokens: Sequence[str]
    ports: Sequence[int]
    quotes: list[SavedQuote] = field(default_factory=list)
    failures: list[int] = field(default_factory=list)
    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    issuing: Event = field(default_factory=Event)  # set whenever an issue is being sent
    _stop: Event = field(default_factory=Event)

    @property
    def issued(self) -> int:
        return sum(quote.number is not None for quote in self.quotes)

    @property
    def answered(self) -> int:
        return sum(map(len, list(self.seconds.values())))

    @contextmanager
    def running(self) -> Iterator[None]:
        requests, size = api_requests(1_000), len(self.tokens)
        with ThreadPoolExecutor(size) as pool:
            users = [pool.submit(self._work, token, requests[n::size]) for n, token in enumerate(self.tokens)]
            try:
                yield
            finally:
                self._stop.set()
            for user in users:
                user.result()

    def audit(self, installation: Installation) -> Iterator[Figure]:
        """Check that all that the server acknowledged is there. The server must still be running."""
        numbers = Counter(quote.number for quote in self.quotes if quote.number)
        yield Figure("  quotes issued", self.issued, at_least=1)
        yield Figure(
            "  acknowledged quotes lost or changed", sum(not self._is_intact(q) for q in self.quotes), at_most=0
        )
        yield Figure("  repeated numbers", numbers.total() - len(numbers), at_most=0)
        yield Figure("  garbled PDFs", installation.call_function(f"{__name__}.count_garbled"), at_most=0)
        yield Figure("  exit status of verify", installation.manage("verify").returncode, at_most=0)

    def _work(self, token: str, requests: list[dict[str, Any]]) -> None:
        ports, upcoming = cycle(self.ports), cycle(requests)

        def send(step: str, address: str, body: object = None) -> bytes:
            while not self._stop.is_set():
                if step == "issue":
                    self.issuing.set()
                began = time.monotonic()
                status, content = _call_once(next(ports), token, address, body)
                if status in (200, 201):
                    self.seconds[step].append(time.monotonic() - began)
                    return content
                self.failures.append(status)
                time.sleep(0.2)
            raise _Stopped

        try:
            while True:
                for _ in range(_CALCULATIONS_PER_QUOTE):
                    request = next(upcoming)
                    premium = json.loads(send("calculate", "calculations/", request))["premium"]
                name = f"Перевозчик {time.monotonic_ns()}"
                details = {"policyholder": name, "reasons": dict.fromkeys(request["coefficients"], "По статистике.")}
                saved = json.loads(send("save", "quotes/", request | details))
                quote = SavedQuote(token, saved["id"], name, premium)
                self.quotes.append(quote)
                quote.number = json.loads(send("issue", f"quotes/{quote.id}/issue/", {}))["number"]
                quote.pdf = send("print", f"quotes/{quote.id}/justification.pdf")
        except _Stopped:
            return

    def _is_intact(self, quote: SavedQuote) -> bool:
        status, content = _call_once(self.ports[0], quote.token, f"quotes/{quote.id}/")
        stored = json.loads(content) if status == 200 else {}
        if (stored.get("policyholder"), stored.get("premium")) != (quote.policyholder, quote.premium):
            return False
        if quote.number is None:
            return True
        status, pdf = _call_once(self.ports[0], quote.token, f"quotes/{quote.id}/justification.pdf")
        if status != 200 or stored["number"] != quote.number or quote.pdf not in (None, pdf):
            return False
        text = "".join(PdfReader(BytesIO(pdf)).pages[0].extract_text().split())
        return all(
            "".join(part.split()) in text
            for part in (quote.number, quote.policyholder, quote.premium.replace(".", ","))
        )


def _call_once(port: int, token: str, address: str, body: object = None) -> tuple[int, bytes]:
    with closing(HTTPConnection("127.0.0.1", port, timeout=300)) as link:
        return call(link, token, address, body)


def count_garbled() -> int:
    """Count the stored PDFs that differ from the same quote printed alone, in one thread."""
    documents = Document.objects.select_related("quote").iterator(20)
    return sum(_drawing(kept.content) != _drawing(justification_pdf(kept.quote, kept.language)) for kept in documents)


def _drawing(pdf: bytes) -> list[bytes]:
    pages = PdfReader(BytesIO(pdf), strict=True).pages
    return [b"" if (content := page.get_contents()) is None else content.get_data() for page in pages]
