"""Comments and files on a quote's page."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_GET, require_POST

from underwriting.accounts.access import UserRequest, only_for
from underwriting.pages.quotes import quote_page
from underwriting.quotes.conversation import add_comment, attach_file, attachment_response, remove_attachment
from underwriting.quotes.shortcuts import refusals_as_messages, visible_quote


@require_POST
@only_for("makes_quotes")
def comment(request: UserRequest, pk: int) -> HttpResponse:
    """Take files, a comment, or both. After a refusal the comment is still in its box."""
    quote, words, files = visible_quote(request, pk), request.POST.get("comment", ""), request.FILES.getlist("file")
    with refusals_as_messages(request):
        for file in files:
            attach_file(quote, request.user, file)
        if words.strip() or not files:
            add_comment(quote, request.user, words)
        return redirect(f"{quote.get_absolute_url()}#conversation")
    return quote_page(request, visible_quote(request, pk), words)


@require_GET
@only_for("makes_quotes")
def attachment(request: UserRequest, pk: int, file: int) -> HttpResponse:
    return attachment_response(get_object_or_404(visible_quote(request, pk).attachments, pk=file))


@require_POST
@only_for("makes_quotes")
def detach(request: UserRequest, pk: int, file: int) -> HttpResponse:
    quote = visible_quote(request, pk)
    with refusals_as_messages(request):
        remove_attachment(get_object_or_404(quote.attachments.defer("content"), pk=file), request.user)
    return redirect(f"{quote.get_absolute_url()}#conversation")
