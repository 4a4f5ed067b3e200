from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests.conftest import client_for
from underwriting.accounts.models import User


def create_user(name, role="senior"):
    output = StringIO()
    call_command("create_user", name, "--role", role, stdout=output)
    return output.getvalue().splitlines()[-1]


def test_create_user_prints_a_password_of_its_own_as_the_last_line(db):
    first, second = create_user("первый"), create_user("second")
    user = User.objects.get(username="первый")
    assert (user.role, user.check_password(first), user.check_password(second)) == ("senior", True, False)


@pytest.mark.parametrize(
    ("name", "role", "cause"),
    [
        ("underwriter", "admin", "already exists"),
        ("two words", "admin", "valid username"),
        ("new", "boss", "invalid choice"),
    ],
)
def test_create_user_refuses_and_changes_nothing(underwriter, name, role, cause):
    with pytest.raises(CommandError, match=cause):
        create_user(name, role)
    assert list(User.objects.values_list("role", flat=True)) == ["underwriter"]


@pytest.mark.parametrize(
    ("role", "quotes", "oversees", "tariffs", "users"),
    [
        ("underwriter", True, False, False, False),
        ("senior", True, True, False, False),
        ("methodologist", False, False, True, False),
        ("admin", True, True, True, True),
    ],
)
def test_the_role_decides_every_right(make_user, role, quotes, oversees, tariffs, users):
    user = make_user(role)
    assert (user.makes_quotes, user.oversees_quotes) == (quotes, oversees)
    assert (user.has_perm("tariffs.change_version"), user.has_perm("accounts.change_user")) == (tariffs, users)
    assert (client_for(user).get("/admin/accounts/user/").status_code == 200) == users


def test_a_demoted_administrator_loses_the_rights_at_once(make_user):
    user = make_user("admin")
    client = client_for(user)
    user.role = "senior"
    user.save()
    assert client.get("/admin/accounts/user/").status_code == 302


def test_djangos_superuser_is_an_administrator(db):
    assert User.objects.create_superuser("root").role == "admin"


def test_an_administrator_adds_a_user_with_a_role(make_user):
    client = client_for(make_user("admin"))
    sent = {"username": "new", "role": "methodologist", "password1": "a fine one 1", "password2": "a fine one 1"}
    page = client.post("/admin/accounts/user/add/", sent, follow=True)
    user = User.objects.get(username="new")
    assert (page.status_code, user.is_staff, user.check_password("a fine one 1")) == (200, True, True)
