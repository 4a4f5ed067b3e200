from typing import Any

from django.contrib.auth import views as auth
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpResponse
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

from underwriting.accounts.interruptions import carried_form, for_carrying, resume_page


class LoginView(auth.LoginView):
    template_name = "accounts/login.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | for_carrying(carried_form(self.request))

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        response = super().form_valid(form)
        self.request.session.clear_expired()  # spares the installation a scheduled job
        carried = carried_form(self.request)
        return resume_page(self.request, carried) if carried else response


class PasswordChangeView(SuccessMessageMixin[PasswordChangeForm], auth.PasswordChangeView):
    template_name = "accounts/password_change.html"
    success_url = reverse_lazy("home")
    success_message = _("Your password is changed. Your logins on other computers have ended.")
