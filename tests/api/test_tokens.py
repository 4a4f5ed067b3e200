import pytest
from knox.models import AuthToken

from tests.conftest import client_for
from underwriting.accounts.tokens import create_token

URL = "/accounts/tokens/"


def status_with(client, token):
    return client.get("/api/v1/products/", headers={"authorization": f"Token {token}"}).status_code


def test_a_token_is_shown_once_and_works_until_it_is_revoked(client, methodologist):
    browser = client_for(methodologist)
    assert "You have no tokens" in browser.get(URL).text
    response = browser.post(URL, {"create": ""})
    token = response.context["created"]
    assert token in response.text
    assert "no-store" in response["Cache-Control"]
    later = browser.get(URL).text
    assert token[:8] in later
    assert token not in later
    assert status_with(client, token) == 200
    assert "is revoked" in browser.post(URL, {"revoke": AuthToken.objects.get().token_key}, follow=True).text
    assert status_with(client, token) == 401


@pytest.mark.parametrize("key", [None, "", "\x00"])
def test_nobody_sees_or_revokes_a_colleagues_token(client, underwriter, senior, key):
    token, browser = create_token(underwriter), client_for(senior)
    page = browser.post(URL, {"revoke": AuthToken.objects.get().token_key if key is None else key}, follow=True).text
    assert "no such token" in page
    assert token[:8] not in page
    assert status_with(client, token) == 200
