"""A client that is held to the CSRF check, and sends forms back as a browser would."""

from django.test import Client
from lxml import html

from tests.conftest import PASSWORD

LOGIN = "/accounts/login/"


def strict_client(**options):
    return Client(enforce_csrf_checks=True, headers={"accept-language": "en", "origin": "http://testserver"}, **options)


def main_form(response):
    return html.fromstring(response.text).find(".//main//form")


def submit(client, response, **typed):
    form = main_form(response)
    sent = {}
    for name, value in form.form_values():
        sent.setdefault(name, []).append(value)
    return client.post(form.action or response.wsgi_request.get_full_path(), sent | typed)


def log_in(client, name, password=PASSWORD, page=None):
    return submit(client, page or client.get(LOGIN), username=name, password=password)


def is_logged_in(client):
    return "_auth_user_id" in client.session
