import pytest
from django.contrib.sessions.models import Session
from django.http import JsonResponse
from django.urls import path
from django.views.decorators.csrf import csrf_exempt

from tarifnik import urls
from tests.accounts.browsing import LOGIN, log_in, main_form, strict_client, submit


def echo(request):
    return JsonResponse({name: request.POST.getlist(name) for name in request.POST if name != "csrfmiddlewaretoken"})


urlpatterns = [path("echo/", echo), path("unchecked/", csrf_exempt(echo)), *urls.urlpatterns]
pytestmark = pytest.mark.urls(__name__)

TYPED = {"policyholder": ['ООО «Ромашка» <b>"&'], "risk": ["one", "two"], "reason": ["two\nlines"], "empty": [""]}


@pytest.fixture
def client(underwriter):
    client = strict_client()
    client.get(LOGIN)
    return client


def send(client, fields=TYPED, address="/echo/?a=1", token=None, **options):
    return client.post(
        address, {**fields, "csrfmiddlewaretoken": token or client.cookies["csrftoken"].value}, **options
    )


def test_a_form_sent_after_a_lapse_is_offered_again_whole(client):
    offer = log_in(client, "underwriter", page=send(client))
    assert main_form(offer).action == "/echo/?a=1"
    assert submit(client, offer).json() == TYPED


def test_a_lone_button_is_offered_again_too(client):
    assert submit(client, log_in(client, "underwriter", page=send(client, {}))).json() == {}


def test_the_form_outlasts_wrong_passwords_and_a_lockout(client, senior):
    page = send(client)
    for _ in range(5):
        page = log_in(client, "underwriter", "wrong", page)
    assert page.status_code == 429
    assert submit(client, log_in(client, "senior", page=page)).json() == TYPED


def test_the_form_outlasts_the_loss_of_every_cookie(client):
    token = client.cookies["csrftoken"].value
    client.cookies.clear()
    assert submit(client, log_in(client, "underwriter", page=send(client, token=token))).json() == TYPED


def test_a_form_made_stale_by_a_login_in_another_tab_is_offered_again(client):
    stale = client.cookies["csrftoken"].value
    log_in(client, "underwriter")
    offer = send(client, token=stale)
    assert offer.status_code == 403
    assert submit(client, offer).json() == TYPED


def test_so_is_one_whose_login_page_went_stale(client):
    page = send(client)
    log_in(client, "underwriter")
    assert submit(client, log_in(client, "underwriter", page=page)).json() == TYPED


def test_a_browser_that_takes_no_cookies_is_told_so(client):
    page = send(client)
    client.cookies.clear()
    assert "must accept cookies" in log_in(client, "underwriter", page=page).text


def test_a_strangers_form_takes_no_room_on_the_server(client, django_assert_num_queries):
    with django_assert_num_queries(0):
        response = send(client, {"filler": "x" * 1_000_000})
    assert "no-store" in response["Cache-Control"]
    assert not Session.objects.exists()


@pytest.mark.parametrize("origin", ["https://elsewhere.invalid", "null", ""])
@pytest.mark.parametrize("logged_in", [False, True])
def test_a_form_from_another_site_is_never_offered(client, origin, logged_in):
    if logged_in:
        log_in(client, "underwriter")
    response = send(client, token="x" * 32, headers={"origin": origin})
    assert response.status_code == 403
    assert main_form(response) is None


def test_nor_is_one_that_no_csrf_check_has_seen(client):
    response = send(client, address="/unchecked/", token="x" * 32, headers={"origin": "https://elsewhere.invalid"})
    assert response.url == f"{LOGIN}?next=/unchecked/"


def test_a_carried_form_cannot_be_made_up(client):
    page = send(client)
    forged = "x" + main_form(page).fields["interrupted"]
    assert submit(client, page, username="underwriter", password="correct horse", interrupted=forged).url == "/"


def test_a_password_is_never_carried(client):
    response = send(client, {"old_password": "a secret"}, "/accounts/password/")
    assert response.url == f"{LOGIN}?next=/accounts/password/"


def test_a_live_update_is_answered_without_a_page(client):
    response = send(client, headers={"hx-request": "true"})
    assert (response.status_code, response.content) == (401, b"")
