"""Comments and files on a quote."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.mixins import ListModelMixin
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.errors import error_responses
from underwriting.accounts.access import user_of
from underwriting.api.quote_serializers import (
    AttachmentSerializer,
    CommentSerializer,
    EventSerializer,
    UploadSerializer,
)
from underwriting.api.quotes import ACTION_ERRORS, QuoteAPIView, only_value
from underwriting.quotes.conversation import add_comment, attach_file, attachment_response, remove_attachment


class CommentView(QuoteAPIView):
    @extend_schema(
        summary="Comment on a quote",
        request=CommentSerializer,
        responses={201: EventSerializer, **ACTION_ERRORS},
    )
    def post(self, request: Request, pk: int) -> Response:
        """Comments are read in the timeline."""
        event = add_comment(self.get_quote(pk), user_of(request), only_value(request, "comment"))
        return Response(EventSerializer(event).data, status=201)


class AttachmentListView(ListModelMixin, QuoteAPIView):
    serializer_class = AttachmentSerializer
    parser_classes = (MultiPartParser,)

    def get_queryset(self) -> Any:
        return self.get_quote(self.kwargs["pk"]).attachments.select_related("user").defer("content")

    @extend_schema(summary="List a quote's files", responses={200: serializer_class, **error_responses(403, 404)})
    def get(self, request: Request, pk: int) -> Response:
        return self.list(request)

    @extend_schema(
        summary="Attach a file",
        request=UploadSerializer,
        responses={201: serializer_class, **ACTION_ERRORS},
    )
    def post(self, request: Request, pk: int) -> Response:
        attachment = attach_file(self.get_quote(pk), user_of(request), request.FILES.get("file"))
        return Response(AttachmentSerializer(attachment).data, status=201)


class AttachmentView(QuoteAPIView):
    @extend_schema(
        summary="Download a file",
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY, **error_responses(403, 404)},
    )
    def get(self, request: Request, pk: int, file: int) -> HttpResponse:
        return attachment_response(get_object_or_404(self.get_quote(pk).attachments, pk=file))

    @extend_schema(summary="Remove your own file", responses={204: None, **error_responses(403, 404, 409)})
    def delete(self, request: Request, pk: int, file: int) -> Response:
        """Until the quote is issued."""
        remove_attachment(get_object_or_404(self.get_quote(pk).attachments.defer("content"), pk=file), user_of(request))
        return Response(status=204)
