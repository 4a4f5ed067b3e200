"""Every route, by every method, against every role and a stranger."""

import re
from copy import deepcopy
from fnmatch import fnmatchcase
from io import BytesIO
from urllib.parse import urlsplit
from zipfile import ZipFile

import pytest
from django.db import transaction
from django.urls import get_resolver, resolve, reverse

from tests.access.office import SECRET, furnish
from tests.access.routes import (
    ADMIN,
    ADMIN_ROUTES,
    COLLEAGUE,
    METHODOLOGIST,
    OWNER,
    OWNER_AND_OVERSEERS,
    PEOPLE,
    ROUTES,
    SIGNPOSTS,
    STRANGER,
)

LOGIN = "to the login"
REFUSALS = {LOGIN, 401, 403, 404}
# For admin's routes. A model that is not named in the office gets an id that nothing has.
ADMIN_ARGUMENTS = {"app_label": "tariffs", "section": "general", "suffix": "xlsx", "kind": "risks"}


def all_routes(patterns=None, prefix="", namespace=""):
    """The name, or None, and the pattern of each."""
    for found in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(found, "url_patterns"):
            inner = f"{namespace}{found.namespace}:" if found.namespace else namespace
            yield from all_routes(found.url_patterns, prefix + str(found.pattern), inner)
        else:
            yield found.name and namespace + found.name, prefix + str(found.pattern)


def admin_audience(name):
    return next((audience for pattern, audience in ADMIN_ROUTES.items() if fnmatchcase(name or "", pattern)), None)


def methods_of(url):
    api_view = getattr(resolve(urlsplit(url).path).func, "cls", None)
    if api_view is None:
        return ["GET", "POST"]
    return [method for method in ("GET", "POST", "PUT", "PATCH", "DELETE") if hasattr(api_view, method.lower())]


def attempt(client, method, url):
    """The status and the text of the answer. Whatever the request changed is undone."""
    cookies = deepcopy(client.cookies)
    with transaction.atomic():
        response = client.generic(method, url)
        while urlsplit(response.get("Location", "")).path in ("/admin/", "/admin/login/"):  # admin's way to refuse
            response = client.get(response["Location"])
        content = response.getvalue()
        transaction.set_rollback(True)
    client.cookies = cookies
    if content.startswith(b"PK"):
        with ZipFile(BytesIO(content)) as archive:
            content = b"".join(map(archive.read, archive.namelist()))
    to_login = response.get("Location", "").startswith("/accounts/login/?next=")
    return LOGIN if to_login else response.status_code, content.decode(errors="replace")


@pytest.fixture
def office(make_user, monkeypatch):
    # A document is left as its HTML, which is quick, and can be searched for the secret.
    monkeypatch.setattr("office.printing.pdf.html_to_pdf", str.encode)
    return furnish(make_user)


def test_no_route_is_left_out():
    routes, listed = list(all_routes()), {name for name, *_ in ROUTES}
    missing = [
        name or pattern
        for name, pattern in routes
        if name not in listed and not admin_audience(name) and not any(fnmatchcase(pattern, sign) for sign in SIGNPOSTS)
    ]
    assert not missing, "Give each of these a line in tests/access/routes.py."
    assert listed <= {name for name, _ in routes}


def test_each_route_admits_its_audience_and_nobody_else(office):
    clients, things = office
    wrong = []
    for name, audience, query, methods, arguments in ROUTES:
        path = reverse(name, kwargs={key: things.get(value, value) for key, value in arguments.items()})
        url = f"{path}?{query.format(**things)}"
        answers = {
            method: {person: attempt(clients[person], method, url) for person in PEOPLE}
            for method in methods or methods_of(url)
        }
        served = [method for method in answers if any(answers[method][person][0] != 405 for person in audience)]
        assert served, name
        for method, by_person in answers.items():
            for person, (status, text) in by_person.items():
                if not is_right(status, person, audience, method in served):
                    wrong.append(f"{method} {url} gave the {person} {status}")
                if person not in OWNER_AND_OVERSEERS and SECRET in text:
                    wrong.append(f"{method} {url} showed the {person} what is the owner's")
    assert not wrong, "\n".join(wrong)


def is_right(status, person, audience, served):
    if not served:
        return status in {405, *REFUSALS}
    if person in audience:
        return status not in REFUSALS and status < 500
    if person == STRANGER:
        return status in (LOGIN, 401)
    if person == COLLEAGUE and OWNER in audience:
        return status == 404  # a 403 would tell that there is such a thing
    return status in (403, 404)


def test_the_owner_does_see_what_is_kept_from_the_others(office):
    """Otherwise the test above would pass on anything."""
    clients, things = office
    pdf = f"/quotes/{things['issued']}/justification.pdf"
    for url in ("/quotes/", "/quotes/export.xlsx", "/api/v1/quotes/", "/portfolio/", pdf):
        assert SECRET in attempt(clients[OWNER], "GET", url)[1], url


def test_each_route_of_admin_is_closed_to_all_but_its_audience(office):
    """Some steps, such as adding a version, are open to nobody. So the audience must fare as the administrator does."""
    clients, things = office
    wrong = []
    for name, pattern in all_routes():
        if not (audience := admin_audience(name)):
            continue
        thing = things.get([*name.split("_"), ""][1], 10**9)
        keys = re.findall(r"<(?:\w+:)?(\w+)>|\(\[", pattern)  # an unnamed group has an empty key
        url = reverse(name, args=[ADMIN_ARGUMENTS.get(key, thing) for key in keys])
        for method in ("GET", "POST"):
            statuses = {person: attempt(clients[person], method, url)[0] for person in PEOPLE}
            expected = dict.fromkeys(PEOPLE, 403) | dict.fromkeys(audience, statuses[ADMIN]) | {STRANGER: LOGIN}
            if statuses != expected or statuses[ADMIN] in (LOGIN, 500):
                wrong.append(f"{method} {url}: {statuses}")
    assert not wrong, "\n".join(wrong)
    assert attempt(clients[METHODOLOGIST], "GET", reverse("admin:index"))[0] == 200
