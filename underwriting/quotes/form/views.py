"""The three uses of the form: a new quote, a saved draft, and a trial of a version that saves no quote."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.decorators import method_decorator
from django.utils.functional import cached_property
from django.utils.translation import gettext
from django.views.decorators.http import require_GET

from office.faults import Blocked, Refused
from office.form_fields import whole_or_none
from office.i18n import current_language, localize, typing_conventions
from office.text import ROUBLES, Message
from tariffs.models import Version
from tariffs.models.parts import MAX_PART_NAME_LENGTH
from tariffs.rating.calculation import Calculation
from tariffs.rating.parsing import FieldReader, read_request
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tariff import Tariff
from tariffs.versions.checks import pricing_errors
from tariffs.versions.compiling import tariff_of
from tariffs.versions.drafts import editing
from tariffs.versions.in_force import nearest, published_versions, read_dated_request
from tariffs.versions.reviewing import may_read
from underwriting.accounts.access import UserRequest, only_for
from underwriting.quotes.authority import breaches
from underwriting.quotes.conversation import last_step
from underwriting.quotes.drafting import create_quote, is_unchanged, update_quote
from underwriting.quotes.exchange import in_roubles
from underwriting.quotes.form.assessment import Assessment, FormAction
from underwriting.quotes.form.choices import search_choices
from underwriting.quotes.form.filling import blank_form, stored_form
from underwriting.quotes.form.layout import QuoteForm
from underwriting.quotes.form.list_download import list_response
from underwriting.quotes.form.page import LIVE, FormPage
from underwriting.quotes.form.raw_data import RawFormData
from underwriting.quotes.models import Quote, Status
from underwriting.quotes.shortcuts import issue_and_report, seen_revision, visible_quote
from underwriting.quotes.suggestions import COPIED_REASON, copied_reasons, earlier_reasons
from underwriting.quotes.transitions import blocked_by_status
from underwriting.quotes.validation import DETAIL_KEYS, ValidatedQuote


@method_decorator(only_for("makes_quotes"), name="dispatch")
class QuotePage(FormPage):
    """Priced by the version in force on the start date that is typed."""

    template_name = "quotes/form/quote.html"

    @property
    def product(self) -> str:
        raise NotImplementedError

    def save(self, validated: ValidatedQuote) -> Quote:
        raise NotImplementedError

    def read(self, data: Mapping[str, Any]) -> tuple[Version, Tariff, QuoteRequest]:
        data = {**data, "product": self.product}
        version, request = read_dated_request(data, typing_conventions(), DETAIL_KEYS, self._version_shown())
        return version, tariff_of(version), request

    def _version_shown(self) -> int | None:
        return whole_or_none(self.request.POST.get("edition", ""))

    def renewed(self) -> Quote | None:
        """Return the quote that this one renews."""
        raise NotImplementedError

    def get(self, request: Any, **kwargs: Any) -> HttpResponse:
        """With `?resume=ID`, open an unfinished form as it was put aside."""
        kept = request.user.unfinished_forms.filter(pk=whole_or_none(request.GET.get("resume", ""))).first()
        if kept is None:
            return super().get(request, **kwargs)
        request.POST = QueryDict(kept.posted)
        return self.post(request, **kwargs)

    def _put_aside(self, assessment: Assessment) -> HttpResponse:
        posted, query = self.request.POST.copy(), self.request.GET.copy()
        posted["action"] = FormAction.CALCULATE
        posted.pop("csrfmiddlewaretoken", None)
        query.pop("resume", None)
        values = {
            "product": assessment.version.product,
            "policyholder": assessment.details.policyholder,
            "address": f"{self.request.path}?{query.urlencode()}".rstrip("?"),
            "posted": posted.urlencode(),
            "kept_at": timezone.now(),
        }
        self.request.user.unfinished_forms.update_or_create(key=self.key, defaults=values)
        messages.success(self.request, gettext("The form is put aside as it stood. Resume it from this page."))
        return redirect("home")

    def own_fields(self, form: QuoteForm) -> dict[str, Any]:
        """Suggest earlier reasons, and mark those that a renewal has copied."""
        reasons = {
            name.removeprefix("reasons."): field
            for name, field in form.maker.fields.items()
            if name.startswith("reasons.")
        }
        copied = copied_reasons({code: field.value for code, field in reasons.items()}, self.renewed())
        earlier = {} if self.request.POST.get("action") == LIVE else earlier_reasons(self.request.user, self.product)
        for code, field in reasons.items():
            field.suggestions = earlier.get(code, ())
            field.mark = form.maker.text(f"{field.name}:mark", COPIED_REASON if code in copied else "")
        return super().own_fields(form)

    def submit(self, action: str, assessment: Assessment) -> HttpResponse | None:
        if action == "keep":
            return self._put_aside(assessment)
        if action not in (FormAction.SAVE, FormAction.ISSUE) or assessment.validated is None:
            return None
        try:
            quote = self.save(assessment.validated)
        except Blocked as blocked:
            self.notices.bad.append(blocked.message)
            return None
        self.request.user.unfinished_forms.filter(key=self.key).delete()
        if action == FormAction.ISSUE:
            return issue_and_report(self.request, quote, quote.revision)
        messages.success(self.request, gettext("The draft is saved."))
        return redirect(quote)

    def result_context(self, assessment: Assessment) -> dict[str, Any]:
        evidence, exchange = assessment.evidence, assessment.details.exchange
        assert evidence is not None
        context: dict[str, Any] = {
            "breaches": breaches(self.request.user, evidence, assessment.request.start, exchange)
        }
        if exchange and evidence.currency != ROUBLES:
            context |= {"exchange_rate": exchange.rate, "in_roubles": in_roubles(evidence.premium, exchange.rate)}
        return context


class NewQuote(QuotePage):
    """`?copy=ID` and `?renew=ID` open it filled from that quote."""

    # Given by the URLconf: a renewal starts from what endorsements have left, and quotes know nothing of those.
    renewal_of: Callable[[Quote], dict[str, Any]] | None = None

    @cached_property
    def versions(self) -> list[Version]:
        try:
            return published_versions(self.kwargs["code"])
        except Refused:
            raise Http404 from None

    @property
    def product(self) -> str:
        return self.versions[0].product.code

    def source(self, use: str) -> Quote | None:
        given = self.request.GET.get(use)
        if given is None:
            return None
        quote = visible_quote(self.request, whole_or_none(given) or 0)
        if quote.version.product.code != self.product or (use == "renew" and quote.number is None):
            raise Http404
        return quote

    def opening(self) -> RawFormData:
        for use, data_of in (("copy", Quote.as_data), ("renew", self.renewal_of)):
            if data_of and (quote := self.source(use)):
                return stored_form(data_of(quote), quote.tariff)
        version = nearest(self.versions, timezone.localdate())
        return blank_form(tariff_of(version), _default_start(version))

    def save(self, validated: ValidatedQuote) -> Quote:
        return create_quote(validated, self.request.user, self.request.POST.get("key", ""), self.renewed())

    def renewed(self) -> Quote | None:
        return self.source("renew")

    def own_context(self, assessment: Assessment) -> dict[str, Any]:
        return {"renews": self.renewed()}


class EditQuote(QuotePage):
    overruled = False  # the user has been told of somebody's newer edit, and may now save over it

    @cached_property
    def quote(self) -> Quote:
        return visible_quote(self.request, self.kwargs["pk"])

    @property
    def product(self) -> str:
        return self.quote.version.product.code

    def renewed(self) -> Quote | None:
        return self.quote.renews

    def get(self, request: Any, **kwargs: Any) -> HttpResponse:
        if self.quote.status == Status.LOST or (self.quote.number and "resume" not in request.GET):
            messages.info(request, localize(blocked_by_status(self.quote).message))
            return redirect(self.quote)
        return super().get(request, **kwargs)

    def opening(self) -> RawFormData:
        return stored_form(self.quote.as_data(), self.quote.tariff)

    def save(self, validated: ValidatedQuote) -> Quote:
        try:
            return update_quote(self.quote, validated, self.request.user, seen_revision(self.request))
        except Blocked as blocked:
            del self.quote
            if self.quote.number and is_unchanged(self.quote, validated):  # the second click of two
                return self.quote
            self.overruled = True
            if self.quote.number:
                advice = Message("Your entries are below. Saving them makes a new quote.")
            else:
                advice = Message("Your entries are below. Saving them again replaces that change.")
            raise Blocked(blocked.code, Message("{why} {advice}", why=blocked.message, advice=advice)) from None

    def own_context(self, assessment: Assessment) -> dict[str, Any]:
        if self.overruled and self.quote.number:
            return {"address": reverse("quotes:new", args=[self.product])}
        seen = None if self.overruled else seen_revision(self.request)
        return {"quote": self.quote, "last_step": last_step(self.quote), "revision": seen or self.quote.revision}


class TrialQuote(FormPage):
    """Anybody may try a published version, and its editors and reviewers a draft, whatever the start date."""

    template_name = "quotes/form/trial.html"
    with_details = False

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        self.version = _version_to_try(request, kwargs["pk"])
        if not self.version.is_published and (errors := pricing_errors(self.version)):
            context = {"version": self.version, "errors": errors}
            return render(request, "methodology/faulty_draft.html", context, status=409 if request.htmx else 200)
        self.tariff = tariff_of(self.version)
        return super().dispatch(request, *args, **kwargs)

    def read(self, data: Mapping[str, Any]) -> tuple[Version, Tariff, QuoteRequest]:
        return self.version, self.tariff, read_request(self.tariff, data, typing_conventions(), DETAIL_KEYS)

    def edition(self, version: Version) -> str:
        return f"{version.pk}.{version.revision}"

    def edition_notice(self, version: Version) -> Message:
        return Message("The draft has been edited, and the form now follows it. Check the premium.")

    def opening(self) -> RawFormData:
        return blank_form(self.tariff, _default_start(self.version))

    def submit(self, action: str, assessment: Assessment) -> HttpResponse | None:
        if (
            action == "example"
            and assessment.calculation
            and not self.version.is_published
            and self.request.user.edits_tariffs
        ):
            try:
                self._save_example(assessment.calculation)
            except Refused as refusal:
                self.notices.bad += [fault.message for fault in refusal.faults]
            except Blocked as blocked:
                self.notices.bad.append(blocked.message)
        return None

    def _save_example(self, calculation: Calculation) -> None:
        reader = FieldReader(None)
        name = reader.text("example", self.request.POST.get("example"), MAX_PART_NAME_LENGTH, required=True)
        reader.raise_faults()
        with editing(self.version, self.version.revision):
            request = calculation.request.as_data()
            self.version.examples.get_or_create(name=name, request=request, premium=calculation.premium)
        self.notices.good.append(Message("The control example “{name}” is saved with this premium.", name=name))


@require_GET
def choices(request: UserRequest, pk: int, code: str) -> HttpResponse:
    """Search an input's choices for `?q=`."""
    version = _version_to_try(request, pk)
    if not version.is_published and pricing_errors(version):
        raise Http404
    tariff = tariff_of(version)
    if code not in tariff.inputs:
        raise Http404
    return JsonResponse(search_choices(tariff, code, request.GET.get("q", ""), current_language()))


@require_GET
@only_for("makes_quotes")
def list_file(request: UserRequest, pk: int) -> HttpResponse:
    """Download a saved quote's objects, as the form would."""
    quote = visible_quote(request, pk)
    return list_response(quote.tariff, stored_form(quote.as_data(), quote.tariff))


def _default_start(version: Version) -> date:
    """Return today, or the version's first day if that is later."""
    today = timezone.localdate()
    return max(today, version.starts_on or today)


def _version_to_try(request: UserRequest, pk: int) -> Version:
    version = get_object_or_404(Version, pk=pk)
    if not may_read(version, request.user):
        raise PermissionDenied
    return version
