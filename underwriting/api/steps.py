"""The steps in a quote's life, and the new drafts that start from it."""

from typing import Any

from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.errors import refusals
from office.api.parsers import body_of
from underwriting.accounts.access import user_of
from underwriting.api.quotes import IDEMPOTENCY_KEY, QuoteRoute, idempotency_key, read_revision
from underwriting.api.serializers import (
    ApprovalSerializer,
    DeclineSerializer,
    GuardSerializer,
    QuoteSerializer,
    ReplacementsSerializer,
)
from underwriting.quotes.copying import copy_of, renewal_of
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.entries import read_entry
from underwriting.quotes.issuing import approve_quote, decline_quote, issue_quote, withdraw_referral
from underwriting.quotes.models import Status
from underwriting.quotes.steps import blocked_by_status

_ANSWERS = {200: QuoteSerializer, **refusals(400, 403, 404, 409, 415)}
_NEW_DRAFT: dict[str, Any] = {
    "request": ReplacementsSerializer,
    "parameters": [IDEMPOTENCY_KEY],
    "responses": {201: QuoteSerializer, **refusals(400, 403, 404, 409, 415)},
}


class Issue(QuoteRoute):
    @extend_schema(
        summary="Issue a quote",
        request=GuardSerializer,
        responses={**_ANSWERS, 202: OpenApiResponse(QuoteSerializer, "Beyond your authority: referred to a senior.")},
    )
    def post(self, request: Request, pk: int) -> Response:
        """409 `version_changed` if another version has come into force for it. An empty PATCH prices it anew."""
        quote = issue_quote(self.find(pk), user_of(request), read_revision(body_of(request)))
        return self.show(pk, 202 if quote.status == Status.REFERRED else 200)


class Approve(QuoteRoute):
    @extend_schema(summary="Approve a referral", request=ApprovalSerializer, responses=_ANSWERS)
    def post(self, request: Request, pk: int) -> Response:
        """For a senior other than the author. Approval issues the quote."""
        quote, body = self.find(pk), body_of(request)
        approve_quote(quote, user_of(request), body.get("comment"), read_revision(body, ["comment"]))
        return self.show(pk)


class Decline(QuoteRoute):
    @extend_schema(summary="Decline a referral", request=DeclineSerializer, responses=_ANSWERS)
    def post(self, request: Request, pk: int) -> Response:
        """For a senior other than the author. An edit makes the quote a draft again."""
        quote, body = self.find(pk), body_of(request)
        decline_quote(quote, user_of(request), body.get("comment"), read_revision(body, ["comment"]))
        return self.show(pk)


class Withdraw(QuoteRoute):
    @extend_schema(
        summary="Withdraw a referral", request=None, responses={200: QuoteSerializer, **refusals(403, 404, 409)}
    )
    def post(self, request: Request, pk: int) -> Response:
        """The quote is a draft again."""
        withdraw_referral(self.find(pk), user_of(request))
        return self.show(pk)


class Copy(QuoteRoute):
    @extend_schema(summary="Copy a quote to a new draft", **_NEW_DRAFT)
    def post(self, request: Request, pk: int) -> Response:
        """Priced under the version now in force for its start."""
        entry = read_entry({**copy_of(self.find(pk)), **body_of(request)})
        return self.show(create_quote(entry, user_of(request), idempotency_key(request)).pk, 201)


class Renew(QuoteRoute):
    @extend_schema(summary="Renew an issued quote", **_NEW_DRAFT)
    def post(self, request: Request, pk: int) -> Response:
        """A draft for the next period, under the version then in force, with the lines as endorsements left them."""
        quote = self.find(pk)
        if quote.number is None:
            raise blocked_by_status(quote)
        entry = read_entry({**renewal_of(quote), **body_of(request)})
        return self.show(create_quote(entry, user_of(request), idempotency_key(request), quote).pk, 201)
