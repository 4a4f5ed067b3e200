from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth import authenticate
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.db.models import F
from django.utils import timezone

from tests.accounts.browsing import LOGIN, is_logged_in, log_in, strict_client, submit
from tests.conftest import PASSWORD, client_for


def guess(client, name="underwriter", times=5):
    return [log_in(client, name, "a wrong guess") for _ in range(times)][-1]


def test_a_login_leads_back_to_the_page_that_asked_for_it(underwriter):
    client = strict_client()
    page = client.get("/accounts/password/", follow=True)
    assert log_in(client, "underwriter", page=page).url == "/accounts/password/"


def test_a_login_does_not_lead_to_another_site(underwriter):
    client = strict_client()
    assert log_in(client, "underwriter", page=client.get(LOGIN, {"next": "//elsewhere.invalid/"})).url == "/"


@pytest.mark.parametrize("name", ["", "nobody", "a\0b", "x" * 5000])
def test_an_odd_name_is_refused_on_the_page(db, name):
    client = strict_client()
    assert log_in(client, name).status_code == 200
    assert not is_logged_in(client)


def test_a_user_who_is_switched_off_is_out_at_once(underwriter):
    client = client_for(underwriter)
    underwriter.is_active = False
    underwriter.save()
    assert client.get("/").url.startswith(LOGIN)
    assert log_in(strict_client(), "underwriter").status_code == 200


def test_five_wrong_passwords_lock_out_even_the_right_one(underwriter):
    client = strict_client()
    assert guess(client, times=4).status_code == 200
    assert guess(client, times=1).status_code == 429
    response = log_in(client, "underwriter")
    assert (response.status_code, response["Retry-After"]) == (429, "900")
    assert "locked for 15 minutes" in response.text
    assert not is_logged_in(client)


def test_the_lockout_is_explained_in_russian(underwriter):
    client = strict_client(HTTP_ACCEPT_LANGUAGE="ru")
    client.cookies["django_language"] = "ru"
    assert "заблокирован на 15 минут" in guess(client).text


def test_a_lock_spares_colleagues_at_that_address_and_the_user_elsewhere(underwriter, senior):
    guess(strict_client())
    assert log_in(strict_client(), "senior").status_code == 302
    assert log_in(strict_client(REMOTE_ADDR="192.0.2.7"), "underwriter").status_code == 302


def test_behind_the_proxy_only_the_address_that_it_added_counts(underwriter, settings):
    settings.BEHIND_PROXY = True
    for forged in range(5):
        guess(strict_client(HTTP_X_FORWARDED_FOR=f"198.51.100.{forged}, 192.0.2.7"), times=1)
    assert log_in(strict_client(HTTP_X_FORWARDED_FOR="192.0.2.7"), "underwriter").status_code == 429
    assert log_in(strict_client(HTTP_X_FORWARDED_FOR="192.0.2.8"), "underwriter").status_code == 302
    assert guess(strict_client(HTTP_X_FORWARDED_FOR="unknown"), times=1).status_code == 200


def test_without_the_proxy_a_forwarded_address_is_not_believed(underwriter):
    guess(strict_client())
    assert log_in(strict_client(HTTP_X_FORWARDED_FOR="192.0.2.8"), "underwriter").status_code == 429


def test_a_good_login_starts_the_count_again(underwriter):
    guess(strict_client(), times=4)
    log_in(strict_client(), "underwriter")
    assert guess(strict_client(), times=4).status_code == 200


def _wait(user, admin):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))


def _use_the_action(user, admin):
    client_for(admin).post("/admin/accounts/user/", {"action": "unlock", "_selected_action": user.pk})


def _set_a_password(user, admin):
    passwords = {"password1": PASSWORD, "password2": PASSWORD}
    assert client_for(admin).post(f"/admin/accounts/user/{user.pk}/password/", passwords).status_code == 302


def _run_the_command(user, admin):
    call_command("axes_reset_username", user.username)


@pytest.mark.parametrize("unlock", [_wait, _use_the_action, _set_a_password, _run_the_command])
def test_a_lock_is_lifted(underwriter, make_user, unlock):
    guess(strict_client())
    unlock(underwriter, make_user("admin"))
    assert log_in(strict_client(), "underwriter").status_code == 302


def test_a_wrong_password_is_neither_stored_nor_logged(underwriter, caplog):
    guess(strict_client())
    assert "Locking out" in caplog.text
    assert "wrong guess" not in f"{caplog.text} {list(AccessAttempt.objects.values())}"


def test_a_script_checks_a_password_without_a_request(underwriter):
    assert authenticate(username="underwriter", password=PASSWORD) == underwriter


def test_a_login_clears_away_lapsed_sessions(underwriter):
    Session.objects.create(session_key="old", session_data="", expire_date=timezone.now())
    log_in(strict_client(), "underwriter")
    assert not Session.objects.filter(session_key="old").exists()


def test_admin_sends_a_stranger_to_the_one_login_page(methodologist):
    client = strict_client()
    page = client.get("/admin/tariffs/", follow=True)
    assert page.wsgi_request.path == LOGIN
    assert log_in(client, "methodologist", page=page).url == "/admin/tariffs/"


def test_admins_own_login_address_takes_no_password(methodologist, client):
    client.post("/admin/login/", {"username": "methodologist", "password": PASSWORD})
    assert not is_logged_in(client)


def test_admin_refuses_an_underwriter_and_does_not_ask_for_a_login(underwriter):
    assert client_for(underwriter).get("/admin/", follow=True).status_code == 403


def test_a_new_password_keeps_this_login_and_ends_the_others(underwriter):
    here, there = strict_client(), client_for(underwriter)
    log_in(here, "underwriter")
    new = {"new_password1": "ещё один пароль", "new_password2": "ещё один пароль"}
    assert submit(here, here.get("/accounts/password/"), old_password=PASSWORD, **new).url == "/"
    assert "Your password is changed" in here.get("/").text
    assert there.get("/").url.startswith(LOGIN)
    assert log_in(strict_client(), "underwriter", "ещё один пароль").status_code == 302


@pytest.mark.parametrize(
    ("old", "new", "field"), [("wrong", "a fine new one", "old_password"), (PASSWORD, "123", "new_password2")]
)
def test_a_password_is_not_changed_without_the_old_one_or_to_a_weak_one(underwriter, old, new, field):
    sent = {"old_password": old, "new_password1": new, "new_password2": new}
    assert list(client_for(underwriter).post("/accounts/password/", sent).context["form"].errors) == [field]


def test_logging_out_twice_ends_on_the_login_page(underwriter):
    client = client_for(underwriter)
    assert [client.post("/accounts/logout/").url for _ in range(2)] == [LOGIN, LOGIN]
    assert not is_logged_in(client)
