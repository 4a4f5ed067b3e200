"""A user's own API tokens. Only a token's hash is stored, so it is shown once, as it is made."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods
from knox.models import AuthToken

from underwriting.accounts.access import UserRequest
from underwriting.accounts.models import User


def create_token(user: User) -> str:
    _, token = AuthToken.objects.create(user)
    return str(token)


def revoke_token(user: User, key: str) -> bool:
    """`key` is the token's first characters. False where the user has no such token."""
    return key.isalnum() and bool(AuthToken.objects.filter(user=user, token_key=key).delete()[0])


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def tokens(request: UserRequest) -> HttpResponse:
    if "revoke" in request.POST:
        if revoke_token(request.user, request.POST["revoke"]):
            messages.success(request, gettext("The token is revoked."))
        else:
            messages.warning(request, gettext("You have no such token. It may have been revoked already."))
        return redirect("accounts:tokens")
    # A redirect would have to keep the new token in the session or a cookie, so it is shown at once.
    created = create_token(request.user) if "create" in request.POST else None
    own = AuthToken.objects.filter(user=request.user).order_by("-created")
    context = {"created": created, "tokens": own, "address": request.build_absolute_uri("/")[:-1]}
    return render(request, "accounts/tokens.html", context)
