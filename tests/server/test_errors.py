import logging

import pytest
from django.core.exceptions import PermissionDenied
from django.db import OperationalError, connection
from django.test import Client
from django.urls import path

from tarifnik import urls
from tarifnik.logs import RedactingFormatter
from tests.conftest import client_for


def raising(error):
    def view(request):
        raise error

    return view


urlpatterns = [
    path("refused/", raising(PermissionDenied("Only <another> senior decides."))),
    path("forbidden/", raising(PermissionDenied)),
    path("broken/", raising(ValueError("an inner detail"))),
    path("api/v1/broken/", raising(ValueError("an inner detail"))),
    *urls.urlpatterns,
]
handler400, handler403, handler404, handler500 = urls.handler400, urls.handler403, urls.handler404, urls.handler500
pytestmark = pytest.mark.urls(__name__)


def patient_client(user, language="en"):
    client = client_for(user, language)
    client.raise_request_exception = False
    return client


@pytest.mark.parametrize(
    ("address", "status", "english", "russian"),
    [
        ("/forbidden/", 403, "Your role does not allow this", "Нет доступа"),
        ("/nowhere/", 404, "Page not found", "Страница не найдена"),
        ("/broken/", 500, "Something went wrong", "произошла ошибка"),
    ],
)
def test_an_error_page_is_in_the_users_language_and_the_sites_frame(underwriter, address, status, english, russian):
    for language, words in (("en", english), ("ru", russian)):
        response = patient_client(underwriter, language).get(address)
        assert response.status_code == status
        assert all(part in response.text for part in (words, f'<html lang="{language}">', "site.css"))
        assert "inner detail" not in response.text


def test_a_refusals_own_reason_is_shown_as_text(underwriter):
    assert "Only &lt;another&gt; senior decides." in client_for(underwriter).get("/refused/").text


@pytest.mark.parametrize(
    ("address", "status", "code"), [("nowhere/", 404, "not_found"), ("broken/", 500, "server_error")]
)
def test_under_the_api_an_error_has_the_apis_shape(underwriter, address, status, code):
    response = patient_client(underwriter).get(f"/api/v1/{address}")
    (error,) = response.json()["errors"]
    assert (response.status_code, error["field"], error["code"]) == (status, "", code)


def test_an_unlisted_host_is_told_the_setting(caplog):
    response = Client(headers={"host": "tarifnik.invalid"}).get("/")
    assert response.status_code == 400
    assert "Неизвестное имя сервера" in response.text
    assert "TARIFNIK_HOSTS" in response.text
    assert "'tarifnik.invalid', which TARIFNIK_HOSTS" in caplog.text


def test_a_form_past_the_limit_is_told_so(underwriter, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FIELDS = 3
    response = client_for(underwriter).post("/accounts/password/", dict.fromkeys("abcde", ""))
    assert response.status_code == 400
    assert "larger than the server takes" in response.text


def test_a_huge_body_is_refused_unread(db):
    response = Client(headers={"accept-language": "en"}).post("/accounts/login/", CONTENT_LENGTH=str(10**9))
    assert response.status_code == 413
    assert "200 MB" in response.text


def test_without_its_database_the_site_says_so_and_then_goes_on(underwriter):
    def fail(*arguments):
        raise OperationalError("the connection is lost")

    client = patient_client(underwriter)
    with connection.execute_wrapper(fail):
        page, health = client.get("/accounts/password/"), client.get("/healthz")
    assert (page.status_code, page["Retry-After"], health.status_code) == (503, "5", 503)
    assert "The database is not answering" in page.text
    assert [client.get(address).status_code for address in ("/accounts/password/", "/healthz")] == [200, 200]


@pytest.mark.parametrize(
    ("said", "logged"),
    [
        ("no route to postgres://tarifnik:p@ss:w0rd@db/name", "no route to postgres://[hidden]@db/name"),
        (f"Authorization: Token {'a1' * 32}", "Authorization: Token [hidden]"),
        ("values ('pbkdf2_sha256$1000000$salt$hash=', 1)", "values ('[hidden]', 1)"),
        ("DETAIL:  Failing row contains (7, a name).", "DETAIL:  Failing row contains [hidden]"),
        ("signed with the-key-of-this-test", "signed with [hidden]"),
        ("see http://127.0.0.1:8000/quotes/", "see http://127.0.0.1:8000/quotes/"),
    ],
)
def test_a_secret_in_an_error_stays_out_of_the_log(settings, said, logged):
    settings.SECRET_KEY = "the-key-of-this-test"
    record = logging.makeLogRecord({"msg": "Failed", "exc_info": (ValueError, ValueError(said), None)})
    assert RedactingFormatter().format(record).endswith(f"ValueError: {logged}")
    assert any(isinstance(handler.formatter, RedactingFormatter) for handler in logging.root.handlers)


def test_the_health_check_answers_to_any_name_and_nothing_else_does(db, settings):
    settings.SECURE_SSL_REDIRECT = True
    balancer = Client(headers={"host": "web-2.invalid:8000"})
    assert balancer.get("/healthz").json() == {"status": "ok"}
    assert [balancer.get(address).status_code for address in ("/healthz/", "/accounts/login/")] == [400, 400]
