"""The large setup: two web servers and two workers on one PostgreSQL, with nothing shared on disk."""

import csv
import secrets
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from io import StringIO
from itertools import cycle
from pathlib import Path

from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django_tasks_db.models import DBTaskResult

from benchmarks.rig.figures import Figure
from benchmarks.rig.installations import POSTGRESQL, Installation, installed
from benchmarks.rig.load import SimulatedUsers, create_underwriters
from benchmarks.rig.portfolios import PRODUCT, passenger_tariff, varied_requests, write_portfolio
from benchmarks.rig.servers import wait_for
from tariffs.rating.pricing import price
from underwriting.accounts.users import create_user
from underwriting.portfolio.models import Job

USERS = 10
SECONDS = 20
ROWS = 100_000


class Browser:
    """Sends each request to the other server, as a balancer without sticky sessions may."""

    def __init__(self, ports: list[int]) -> None:
        self.ports, self.cookies = cycle(ports), SimpleCookie()

    def open(self, address: str, form: dict[str, object] | None = None) -> tuple[str, str]:
        """Send a request. Return the address that it redirects to, and the body."""
        headers = {"Cookie": "; ".join(f"{name}={cookie.value}" for name, cookie in self.cookies.items())}
        headers["Accept-Language"] = "en"
        body = None
        if form is not None:
            headers |= {"Content-Type": MULTIPART_CONTENT, "X-CSRFToken": self.cookies["csrftoken"].value}
            body = encode_multipart(BOUNDARY, form)
        with closing(HTTPConnection("127.0.0.1", next(self.ports), timeout=300)) as link:
            link.request("POST" if body else "GET", address, body, headers)
            response = link.getresponse()
            assert response.status < 400, (address, response.status)
            for cookie in response.headers.get_all("Set-Cookie", []):
                self.cookies.load(cookie)
            return response.headers.get("Location", ""), response.read().decode("utf-8-sig")


def measure(scratch: Path) -> Iterator[Figure]:
    tokens, (user, password) = create_underwriters(USERS), create_user("clerk", "underwriter")
    disks = [scratch / f"machine-{number}" for number in range(4)]
    with installed(POSTGRESQL) as shared, ExitStack() as stack:
        shared = shared.with_settings(TARIFNIK_SECRET_KEY=secrets.token_urlsafe(50))
        machines = [shared.with_settings(TARIFNIK_DATA_DIR=disk / "data", TMPDIR=disk) for disk in disks]
        for disk in disks:
            disk.mkdir()
        serve = ("serve", "--port", 0, "--processes", 1, "--no-worker")
        ports = [stack.enter_context(machine.start(*serve)).port for machine in machines[:2]]
        for machine in machines[2:]:
            stack.enter_context(machine.start("worker"))

        browser = Browser(ports)
        browser.open("/accounts/login/")
        browser.open("/accounts/login/", {"username": user.username, "password": password})
        yield from _price_a_file(browser, shared, scratch)

        users = SimulatedUsers(tokens, ports)
        with users.running():
            time.sleep(SECONDS)
        yield Figure(f"{USERS} users for {SECONDS} s, by turns on both servers: errors", len(users.failures), at_most=0)
        yield from users.audit(shared)
    yield Figure("Machines that made a data folder", sum((disk / "data").exists() for disk in disks), at_most=0)


def _price_a_file(browser: Browser, shared: Installation, scratch: Path) -> Iterator[Figure]:
    tariff = passenger_tariff()
    with write_portfolio(scratch / "portfolio.csv", tariff, ROWS).open("rb") as file:
        job, _ = browser.open("/portfolio/", {"product": PRODUCT, "file": file})
    wait_for(lambda: not shared.call_function(f"{__name__}.count_busy_jobs"), 600)
    browser.open(f"{job}run/", {})
    wait_for(lambda: not shared.call_function(f"{__name__}.count_busy_jobs"), 600)
    _, result = browser.open(f"{job}results/csv/")
    premiums = [row["Premium"] for row in csv.DictReader(StringIO(result))]
    expected = [str(price(tariff, request).premium) for request in varied_requests(tariff, ROWS)]
    yield Figure(
        "Rows of a file, uploaded to one server and run from the other", len(premiums), at_least=ROWS, at_most=ROWS
    )
    yield Figure("  wrong premiums", sum(map(str.__ne__, premiums, expected)), at_most=0)
    yield Figure("  workers that shared it", shared.call_function(f"{__name__}.count_workers"), at_least=2)


def count_busy_jobs() -> int:
    return sum(job.is_in_progress for job in Job.objects.all())


def count_workers() -> int:
    return len({worker for workers in DBTaskResult.objects.values_list("worker_ids", flat=True) for worker in workers})
