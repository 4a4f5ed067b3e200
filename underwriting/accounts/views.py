"""The pages of one's own account: logging in, the password and API tokens."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from underwriting.accounts.access import UserRequest
from underwriting.accounts.interruptions import carried_form, carried_form_context, resume_page
from underwriting.accounts.tokens import create_token, revoke_token, tokens_of


class LoginView(auth_views.LoginView):
    template_name = "accounts/login.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | carried_form_context(carried_form(self.request))

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        response = super().form_valid(form)
        self.request.session.clear_expired()  # spares the installation a scheduled job
        carried = carried_form(self.request)
        if carried:
            return resume_page(self.request, carried)
        return response


class PasswordChangeView(SuccessMessageMixin[PasswordChangeForm], auth_views.PasswordChangeView):
    template_name = "accounts/password_change.html"
    success_url = reverse_lazy("home")
    success_message = _("Your password is changed. Your logins on other computers have ended.")


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def token_list(request: UserRequest) -> HttpResponse:
    """List the user's API tokens, and create or revoke one."""
    if "revoke" in request.POST:
        if revoke_token(request.user, request.POST["revoke"]):
            messages.success(request, gettext("The token is revoked."))
        else:
            messages.warning(request, gettext("You have no such token. It may have been revoked already."))
        return redirect("accounts:tokens")
    # A redirect would have to keep the new token in the session or a cookie, so it is shown at once.
    created = create_token(request.user) if "create" in request.POST else None
    address = request.build_absolute_uri("/").removesuffix("/")
    context = {"created": created, "tokens": tokens_of(request.user), "address": address}
    return render(request, "accounts/tokens.html", context)
