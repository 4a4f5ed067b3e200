"""The actions in a quote's life, and the new drafts that start from it."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.errors import error_responses
from office.api.parsers import request_body
from underwriting.accounts.access import user_of
from underwriting.api.quote_serializers import (
    ApprovalSerializer,
    DeclineSerializer,
    PolicyNumberSerializer,
    QuoteSerializer,
    ReplacementsSerializer,
    RevisionSerializer,
)
from underwriting.api.quotes import (
    ACTION_ERRORS,
    IDEMPOTENCY_KEY,
    QUOTE_RESPONSES,
    REFERRABLE_RESPONSES,
    QuoteAPIView,
    idempotency_key,
    only_value,
    read_revision,
    with_changes,
)
from underwriting.endorsements.renewing import renewal_of
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.issuing import approve_quote, decline_quote, issue_quote, withdraw_referral
from underwriting.quotes.policy_numbers import set_policy_number
from underwriting.quotes.transitions import blocked_by_status
from underwriting.quotes.validation import validate_quote

_NEW_DRAFT: dict[str, Any] = {
    "request": ReplacementsSerializer,
    "parameters": [IDEMPOTENCY_KEY],
    "responses": {201: QuoteSerializer, **ACTION_ERRORS},
}


class IssueView(QuoteAPIView):
    @extend_schema(summary="Issue a quote", request=RevisionSerializer, responses=REFERRABLE_RESPONSES)
    def post(self, request: Request, pk: int) -> Response:
        """409 `version_changed` if another version has come into force for it. An empty PATCH prices it anew."""
        quote = issue_quote(self.get_quote(pk), user_of(request), read_revision(request_body(request)))
        return self.referrable_response(quote)


class ApproveView(QuoteAPIView):
    @extend_schema(summary="Approve a referral", request=ApprovalSerializer, responses=QUOTE_RESPONSES)
    def post(self, request: Request, pk: int) -> Response:
        """For a senior other than the author. Approval issues the quote, or offers one that was to be offered."""
        quote, body = self.get_quote(pk), request_body(request)
        approve_quote(quote, user_of(request), body.get("comment"), read_revision(body, ["comment"]))
        return self.quote_response(pk)


class DeclineView(QuoteAPIView):
    @extend_schema(summary="Decline a referral", request=DeclineSerializer, responses=QUOTE_RESPONSES)
    def post(self, request: Request, pk: int) -> Response:
        """For a senior other than the author. An edit makes the quote a draft again."""
        quote, body = self.get_quote(pk), request_body(request)
        decline_quote(quote, user_of(request), body.get("comment"), read_revision(body, ["comment"]))
        return self.quote_response(pk)


class WithdrawView(QuoteAPIView):
    @extend_schema(
        summary="Withdraw a referral", request=None, responses={200: QuoteSerializer, **error_responses(403, 404, 409)}
    )
    def post(self, request: Request, pk: int) -> Response:
        """The quote is a draft again."""
        withdraw_referral(self.get_quote(pk), user_of(request))
        return self.quote_response(pk)


class PolicyNumberView(QuoteAPIView):
    @extend_schema(summary="Set the contract's own number", request=PolicyNumberSerializer, responses=QUOTE_RESPONSES)
    def post(self, request: Request, pk: int) -> Response:
        """For an issued quote. It can be corrected, and is searched."""
        set_policy_number(self.get_quote(pk), user_of(request), only_value(request, "policy_number"))
        return self.quote_response(pk)


class CopyView(QuoteAPIView):
    @extend_schema(summary="Copy a quote to a new draft", **_NEW_DRAFT)
    def post(self, request: Request, pk: int) -> Response:
        """Priced under the version now in force for its start."""
        validated = validate_quote(with_changes(self.get_quote(pk).as_data(), request_body(request)))
        return self.quote_response(create_quote(validated, user_of(request), idempotency_key(request)).pk, 201)


class RenewView(QuoteAPIView):
    @extend_schema(summary="Renew an issued quote", **_NEW_DRAFT)
    def post(self, request: Request, pk: int) -> Response:
        """A draft for the next period, under the version then in force, with the lines as endorsements left them."""
        quote = self.get_quote(pk)
        if quote.number is None:
            raise blocked_by_status(quote)
        validated = validate_quote(with_changes(renewal_of(quote), request_body(request)))
        return self.quote_response(create_quote(validated, user_of(request), idempotency_key(request), quote).pk, 201)
