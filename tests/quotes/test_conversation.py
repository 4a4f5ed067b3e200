"""Comments, files, the menu's counts, and mail through a server on loopback."""

import socket
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.core.exceptions import ImproperlyConfigured
from django.core.files.uploadedfile import SimpleUploadedFile
from django_tasks_db.models import DBTaskResult
from lxml import html

from tarifnik.environment import read_mail_server
from tests.api.conftest import API, faults
from tests.conftest import api_for, client_for
from tests.portfolio.working import work
from tests.quotes.making import discounted, draft
from underwriting.accounts.models import User
from underwriting.quotes import conversation
from underwriting.quotes.issuing import approve_quote, decline_quote, issue_quote
from underwriting.quotes.models import AuthorityLimit

pytestmark = pytest.mark.usefixtures("apiary", "unprinted")


def refer(author):
    AuthorityLimit.objects.get_or_create(role="underwriter", discount=10)
    return issue_quote(draft(author, **discounted("0.5")), author)


def counts(user):
    links = html.fromstring(client_for(user).get("/").text).xpath("//header/nav/a[span]")
    return {link.text.strip(): int(link.text_content().split()[-1]) for link in links}


def test_both_sides_comment_and_the_menu_counts_what_waits(underwriter, senior):
    quote = refer(underwriter)
    assert (counts(underwriter), counts(senior)) == ({}, {"Referrals": 1})
    client_for(senior).post(f"/quotes/{quote.pk}/comment/", {"comment": "Any <b>claims</b>?"})
    assert counts(underwriter) == {"Home": 1}
    page = client_for(underwriter).get(quote.get_absolute_url()).text
    assert ("Any &lt;b&gt;claims" in page, "The discount is 50%" in page) == (True, True)
    assert api_for(underwriter).post(f"{API}quotes/{quote.pk}/comments/", {"comment": "None."}).status_code == 201
    assert counts(underwriter) == {}
    decline_quote(quote, senior, "Too cheap")
    assert (counts(underwriter), counts(senior)) == ({"Home": 1}, {})


def test_a_file_is_served_only_as_a_download(underwriter, senior):
    quote, page = refer(underwriter), b"<script>alert(1)</script>"
    client_for(underwriter).post(f"/quotes/{quote.pk}/comment/", {"file": SimpleUploadedFile("осмотр.html", page)})
    answer = client_for(senior).get(quote.attachments.get().get_absolute_url())
    assert (answer.content, answer["Content-Type"]) == (page, "application/octet-stream")
    assert (answer["Content-Disposition"].split(";")[0], answer["X-Content-Type-Options"]) == ("attachment", "nosniff")


def test_a_file_that_is_too_large_is_refused_and_the_comment_is_kept(underwriter, monkeypatch):
    monkeypatch.setattr(conversation, "MAX_ATTACHMENT_MEGABYTES", 1)
    quote, large = draft(underwriter), SimpleUploadedFile("scan.pdf", bytes(1024 * 1024 + 1))
    page = client_for(underwriter).post(f"/quotes/{quote.pk}/comment/", {"file": large, "comment": "The survey"}).text
    assert ("up to 1 MB" in page, "The survey</textarea>" in page, quote.attachments.count()) == (True, True, 0)


def test_ones_own_file_can_be_removed_until_the_quote_is_issued(underwriter):
    quote, api = draft(underwriter), api_for(underwriter)
    files = f"{API}quotes/{quote.pk}/attachments/"
    first, second = (
        api.post(files, {"file": SimpleUploadedFile(name, b"x")}, format="multipart").json() for name in "ab"
    )
    assert api.delete(f"{files}{first['id']}/").status_code == 204
    issue_quote(quote, underwriter)
    assert faults(api.delete(f"{files}{second['id']}/"), 409)[0][1] == "issued"
    assert [file["name"] for file in api.get(files).json()["results"]] == ["b"]


class Inbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        return "250 OK"


@pytest.fixture
def mail_port(settings, underwriter, senior):
    """A port on loopback that the site sends its mail to. It is held, and nothing listens on it."""
    for user in (underwriter, senior):
        User.objects.filter(pk=user.pk).update(email=f"{user.username}@example.com")
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = holder.getsockname()
        settings.SENDS_MAIL, settings.SITE_URL = True, "https://tarifnik.example"
        yield settings.EMAIL_PORT


def test_a_referral_and_its_decision_are_mailed_by_the_worker(mail_port, underwriter, senior):
    inbox = Inbox()
    server = Controller(inbox, hostname="127.0.0.1", port=mail_port)
    server.start()
    try:
        quote = refer(underwriter)
        approve_quote(quote, senior, "Согласен.\nBcc: other@example.com")
        assert inbox == []
        work()
    finally:
        server.stop()
    assert [(to, letter["Subject"].strip()) for to, letter in inbox] == [
        (["senior@example.com"], f"Котировка ждёт вашего решения (№ {quote.pk})"),
        (["underwriter@example.com"], f"Ваша котировка согласована (№ {quote.pk})"),
    ]
    assert f"https://tarifnik.example/quotes/{quote.pk}/" in inbox[0][1].get_content()
    assert "Согласен." in inbox[1][1].get_content()


def test_a_mail_that_fails_blocks_nothing_and_is_tried_again_later(mail_port, underwriter):
    assert refer(underwriter).status == "referred"
    assert work() == 1
    assert list(DBTaskResult.objects.order_by("enqueued_at").values_list("status", flat=True)) == [
        "SUCCESSFUL",
        "READY",
    ]


def test_without_a_mail_server_nothing_is_queued(underwriter):
    refer(underwriter)
    assert not DBTaskResult.objects.exists()


def test_the_mail_server_is_named_by_a_url(monkeypatch):
    monkeypatch.setenv("MAIL", "smtp+tls://robot:p%40ss@127.0.0.1:587")
    named = read_mail_server("MAIL")
    assert [named[f"EMAIL_{key}"] for key in ("HOST", "PORT", "HOST_PASSWORD", "USE_TLS")] == [
        "127.0.0.1",
        587,
        "p@ss",
        True,
    ]
    monkeypatch.setenv("MAIL", "filemail:///tmp")
    with pytest.raises(ImproperlyConfigured, match="MAIL must read"):
        read_mail_server("MAIL")
