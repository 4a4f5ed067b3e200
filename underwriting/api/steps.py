"""The steps in a quote's life. Repeating one gives the same answer."""

from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from tariffs.api.errors import refusals
from tariffs.api.parsers import body_of
from underwriting.accounts.access import user_of
from underwriting.api.quotes import QuoteRoute, read_revision
from underwriting.api.serializers import ApprovalSerializer, DeclineSerializer, GuardSerializer, QuoteSerializer
from underwriting.quotes.issuing import approve_quote, decline_quote, issue_quote, withdraw_referral
from underwriting.quotes.models import Status

_ANSWERS = {200: QuoteSerializer, **refusals(400, 403, 404, 409, 415)}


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
