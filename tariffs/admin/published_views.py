"""The pages that withdraw a published version, and that give it its order."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from office.faults import Blocked
from office.form_fields import DateField
from office.i18n import localize
from tariffs.admin.base import change_url, posted, render_page, version_or_404
from tariffs.admin.fields import PrintableTextField
from tariffs.rating.limits import MAX_REASON_LENGTH
from tariffs.versions.published import add_order, order_of, withdraw_version
from tariffs.versions.status import periods_in_force


class WithdrawalForm(forms.Form):
    reason = PrintableTextField(
        label=gettext_lazy("Why it is withdrawn"), max_length=MAX_REASON_LENGTH, widget=forms.Textarea({"rows": 3})
    )


class OrderForm(forms.Form):
    number = PrintableTextField(label=gettext_lazy("Number of the order"), max_length=50)
    day = DateField(label=gettext_lazy("Date of the order"))


def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    version, form = version_or_404(pk), WithdrawalForm(posted(request))
    if form.is_valid():
        try:
            withdraw_version(version, request.user, form.cleaned_data["reason"])
        except Blocked as blocked:
            form.add_error(None, localize(blocked.message))
        else:
            messages.success(request, _("The version is withdrawn, and prices no new quote."))
            return redirect(change_url(version))
    title = _("Withdraw version %(number)s") % {"number": version.number}
    periods = periods_in_force(version.product, without=version)
    return render_page(request, "withdraw", title, version=version, form=form, periods=periods)


def order(request: HttpRequest, pk: int) -> HttpResponse:
    version = version_or_404(pk)
    number, day = order_of(version)
    form = OrderForm(posted(request), initial={"number": number, "day": day})
    if form.is_valid():
        try:
            add_order(version, request.user, form.cleaned_data["number"], form.cleaned_data["day"])
        except Blocked as blocked:
            form.add_error(None, localize(blocked.message))
        else:
            messages.success(request, _("The order is recorded, and the methodology now prints it."))
            return redirect(change_url(version))
    return render_page(request, "order", _("The order that approves this version"), version=version, form=form)
