import re
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from knox.models import AuthToken

from tests.api.conftest import API, REQUEST, draft, faults, message
from tests.conftest import api_for

CYRILLIC = re.compile("[а-я]")


def printed_token(name):
    output = StringIO()
    call_command("create_token", name, stdout=output)
    return output.getvalue().splitlines()[-1]


def test_a_created_token_opens_the_api_and_only_its_hash_is_stored(client, underwriter):
    token = printed_token("underwriter")
    assert client.get(f"{API}quotes/", headers={"authorization": f"Token {token}"}).status_code == 200
    assert token not in str(AuthToken.objects.values().get())


def test_no_token_is_made_for_a_user_who_is_unknown_or_inactive(underwriter):
    underwriter.is_active = False
    underwriter.save()
    for name, why in (("nobody", "no user"), ("underwriter", "not active")):
        with pytest.raises(CommandError, match=why):
            printed_token(name)


def test_the_token_of_a_user_who_has_left_is_refused(client, underwriter):
    token = printed_token("underwriter")
    underwriter.is_active = False
    underwriter.save()
    assert faults(client.get(f"{API}products/", headers={"authorization": f"Token {token}"}), 401)


@pytest.mark.parametrize(
    "header", ["", "Token", "Token abc", "Token a b", "Token \xff\xfe", "Token a\x00b", "Bearer x"]
)
def test_a_missing_or_bad_token_is_401(client, db, header):
    response = client.get(f"{API}products/", headers={"authorization": header})
    assert len(faults(response, 401)) == 1
    assert response["WWW-Authenticate"] == "Token"
    assert CYRILLIC.search(message(response))


def test_a_browser_login_reads_freely_and_writes_only_with_the_csrf_token(samples, underwriter):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(underwriter)
    assert browser.get(f"{API}products/", headers={"accept": "text/html"}).json()["count"] == 5
    assert faults(browser.post(f"{API}calculations/", REQUEST, "application/json"), 403)
    browser.cookies["csrftoken"] = secret = "a" * 32
    assert browser.post(f"{API}calculations/", REQUEST, "application/json", headers={"x-csrftoken": secret}).json()[
        "lines"
    ]


def test_every_error_has_the_one_shape_and_the_language_of_the_request(api, underwriter, methodologist):
    quote = draft(api)
    attempts = [
        (underwriter, "GET", f"{API}", 404),
        (underwriter, "POST", f"{API}nothing/here/", 404),
        (underwriter, "GET", f"{API}products/%00%0A/", 404),
        (underwriter, "GET", f"{API}quotes/0/", 404),
        (underwriter, "GET", f"{API}quotes/-1/", 404),
        (underwriter, "GET", f"{API}quotes/{'9' * 30}/", 404),
        (underwriter, "POST", f"{API}quotes/{'9' * 5000}/issue/", 404),
        (underwriter, "GET", f"{API}quotes/?page={'9' * 30}", 404),
        (underwriter, "GET", f"{API}quotes/?status=mislaid", 400),
        (underwriter, "PUT", quote, 405),
        (underwriter, "GET", f"{API}calculations/", 405),
        (underwriter, "POST", f"{quote}approve/", 403),
        (methodologist, "GET", quote, 403),
    ]
    for user, method, url, status in attempts:
        for language in ("ru", "en"):
            response = api_for(user, language).generic(method, url)
            assert len(faults(response, status)) == 1
            assert bool(CYRILLIC.search(message(response))) == (language == "ru"), (url[:50], message(response))


def test_a_missing_slash_is_named(api):
    assert "slash" in message(api.post(f"{API}calculations", REQUEST))
    assert "slash" not in message(api.post(f"{API}calculation", REQUEST))
    assert api.get(f"{API}products?page=1").url == f"{API}products/?page=1"
