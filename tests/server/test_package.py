import sys
from pathlib import Path
from zipfile import ZipFile

import pytest
from hatchling.builders.wheel import WheelBuilder

from benchmarks.rig.servers import running
from tests.backups.filling import REQUEST
from tests.server.installations import fetch, on_the_test_database
from underwriting.accounts.tokens import create_token
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.validation import validate_quote

CHECKOUT = Path(__file__).parents[2]
# What an installer's `tarifnik` script does, with the unpacked wheel as the only place to find the code.
SCRIPT = """
import sys
sys.path.insert(0, {site!r})
from importlib.metadata import distribution
main = distribution("tarifnik").entry_points["tarifnik"].load()
assert sys.modules["tarifnik"].__file__.startswith({site!r})
main()
"""
WITHOUT_PANGO = """
import cffi
def refuse(self, name, *flags): raise OSError(f"cannot load library {name}")
cffi.FFI.dlopen = refuse
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(CHECKOUT)).build(directory=str(folder), versions=["standard"])
    with ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def files_in(folder):
    return {
        path.relative_to(folder) for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts
    }


@pytest.mark.parametrize("name", ["office", "tarifnik", "tariffs", "underwriting", "templates", "static", "locale"])
def test_the_wheel_holds_every_file(site, name):
    packed = site / name if (site / name).exists() else site / "tarifnik" / name
    assert files_in(CHECKOUT / name)
    assert files_in(CHECKOUT / name) - files_in(packed) == set()


@pytest.mark.parametrize("has_pango", [True, False])
def test_outside_the_checkout_it_serves_styled_russian_pages_and_prints_if_it_can(
    transactional_db, samples, underwriter, site, tmp_path, has_pango
):
    quote, token = create_quote(validate_quote(REQUEST), underwriter), f"Token {create_token(underwriter)}"
    program = [sys.executable, "-P", "-c", ("" if has_pango else WITHOUT_PANGO) + SCRIPT.format(site=str(site))]
    options = ("--port", 0, "--processes", 1, "--no-worker")
    with running("serve", *options, program=program, env=on_the_test_database(tmp_path), cwd=tmp_path) as server:
        assert "Тарифник" in fetch(server.port, "/accounts/login/").content.decode()
        assert fetch(server.port, "/static/css/site.css").content == (CHECKOUT / "static/css/site.css").read_bytes()
        assert b"33163.20" in fetch(server.port, f"/api/v1/quotes/{quote.pk}/", authorization=token).content
        pdf = fetch(server.port, f"/api/v1/quotes/{quote.pk}/justification.pdf", authorization=token)
    status, sign = (200, b"%PDF-") if has_pango else (503, b"libpango-1.0-0")
    assert (pdf.status, sign in pdf.content) == (status, True)
