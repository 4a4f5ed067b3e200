"""The form's page. One POST address serves the live result, the buttons that edit the form, and saving."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from uuid import uuid4

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.functional import cached_property
from django.views import View
from django_htmx.http import reswap, retarget

from office.faults import Fault
from office.parsing.errors import Unreadable
from office.spreadsheets.sheets import EXTENSIONS
from office.text import Message, Wording
from tariffs.models import Version
from tariffs.rating.corridor import premium_corridor
from tariffs.rating.phrases import term_in_words
from tariffs.rating.request import QuoteRequest
from tariffs.rating.solving import adjustable
from tariffs.rating.tariff import Tariff
from underwriting.accounts.access import UserRequest
from underwriting.quotes.form.assessment import Assessment, FormAction
from underwriting.quotes.form.editing import Editor, follow_term
from underwriting.quotes.form.filling import blank_row
from underwriting.quotes.form.layout import QuoteForm
from underwriting.quotes.form.list_columns import ListColumn, list_columns
from underwriting.quotes.form.list_download import list_response
from underwriting.quotes.form.list_preview import ListPreview, ListTaker, keep_list
from underwriting.quotes.form.list_upload import add_list
from underwriting.quotes.form.paging import ObjectPage
from underwriting.quotes.form.posting import read_post
from underwriting.quotes.form.raw_data import RawFormData
from underwriting.quotes.form.translation import Translation
from underwriting.quotes.models import UploadedList
from underwriting.quotes.models.unfinished import MAX_KEY_LENGTH
from underwriting.quotes.results import Result

LIVE = "live"  # the action that the page sends by itself while the user types
_MOST_COVERS_FOR_CORRIDOR = 1_000  # it prices the quote twice more, at every key


@dataclass(slots=True)
class Notices:
    good: list[Wording] = field(default_factory=list)
    bad: list[Wording] = field(default_factory=list)


class FormPage(View):
    """Subclasses say which tariff prices the form, what it opens with, and what its own buttons do."""

    request: UserRequest
    template_name: str
    result_template = "quotes/form/result.html"
    with_details = True  # a policyholder, reasons and an exchange rate

    def read(self, data: Mapping[str, Any]) -> tuple[Version, Tariff, QuoteRequest]:
        raise NotImplementedError

    def opening(self) -> RawFormData:
        raise NotImplementedError

    def submit(self, action: str, assessment: Assessment) -> HttpResponse | None:
        """Do what a submit button asks. Return the answer, or None to show the form again."""
        raise NotImplementedError

    def prepare(self, raw: RawFormData) -> None:
        """Put into the form the values that the user cannot change on this page."""

    def review(self, assessment: Assessment) -> None:
        """Look further at a whole form that has been assessed, and perhaps add faults."""

    def list_columns(self, tariff: Tariff) -> list[ListColumn]:
        return list_columns(tariff)

    def list_taker(self, tariff: Tariff, replaces: bool) -> ListTaker:
        return partial(add_list, tariff, replaces)

    def own_fields(self, form: QuoteForm) -> dict[str, Any]:
        """Make the fields that only this page has. Here they are those of a target premium."""
        options = adjustable(form.tariff)
        if not options:
            return {}
        target = form.maker.field("target", form.raw.text("target"), "amount", is_minor=True)
        return {"target": [target, form.maker.drop_down("vary", form.raw.text("vary"), options)]}

    def own_context(self, assessment: Assessment) -> dict[str, Any]:
        return {}

    def result_context(self, assessment: Assessment) -> dict[str, Any]:
        """Return what a subclass shows beside a premium."""
        return {}

    def edition(self, version: Version) -> str:
        """What the form was generated from. When it changes, so may the fields and the premium."""
        return str(version.pk)

    def edition_notice(self, version: Version) -> Message:
        return Message(
            "Version {number} of the tariff is in force on this start date, and the form now follows it. "
            "Check the premium.",
            number=version.number,
        )

    @cached_property
    def key(self) -> str:
        """What tells this form from any other, from when it is opened until it is saved."""
        posted = self.request.POST.get("key", "")
        return posted if posted.isascii() and posted.isalnum() and len(posted) <= MAX_KEY_LENGTH else uuid4().hex

    def setup(self, request: Any, *args: Any, **kwargs: Any) -> None:
        super().setup(request, *args, **kwargs)
        self.notices = Notices()
        self.focus = ""
        self.preview: ListPreview | None = None
        self.action_faults: Sequence[Fault] = ()

    def get(self, request: UserRequest, **kwargs: Any) -> HttpResponse:
        raw = self.opening()
        self.prepare(raw)
        if self.with_details and not raw.has("policyholder"):
            self.focus = "policyholder"
        return self._page(self._assess(raw, self._tariff_for(raw)))

    def post(self, request: UserRequest, **kwargs: Any) -> HttpResponse:
        raw, action = read_post(request.POST), request.POST.get("action", "")
        self.prepare(raw)
        tariff = self._tariff_for(raw)
        if action == "download" and not raw.is_damaged:
            return list_response(tariff, raw)
        self.edit(raw, tariff, action)
        _offer_risks(raw, tariff)
        # The script takes only the rows from the answer to its button, and then asks for the result.
        rows_only = bool(request.htmx) and action not in (LIVE, *FormAction)
        raw.bring_into_view(self.focus)
        positions = ObjectPage(raw).positions if rows_only else None
        assessment = self._assess(raw, tariff, self._form_action(action), positions)
        if request.POST.get("edition") != self.edition(assessment.version):
            return self._other_edition(self._assess(raw, tariff, assessment.aim) if rows_only else assessment)
        if rows_only:
            return self._page(assessment, with_result=False)
        if action == LIVE:
            context = {**self._form_context(assessment), **self.result(assessment)}
            return render(request, "quotes/form/live.html", context)
        if action in (FormAction.SAVE, FormAction.ISSUE):
            self.focus = next(iter(assessment.faults), "")
            raw.bring_into_view(self.focus)
        response = self.submit(action, assessment)
        if response is None:
            return self._page(assessment)
        self._drop_list()
        return response

    def _form_action(self, action: str) -> FormAction:
        """Return what the user tries now, or else tried last."""
        for aim in (action, self.request.POST.get("aim", "")):
            if aim in tuple(FormAction):
                return FormAction(aim)
        return FormAction.CALCULATE

    def _tariff_for(self, raw: RawFormData) -> Tariff:
        """Find the tariff for the start that is typed, and give the form at least one row, each with all its risks."""
        _, tariff, _ = self.read({"start": raw.text("start")})
        raw.objects = raw.objects or [blank_row(tariff)]
        _offer_risks(raw, tariff)
        return tariff

    def _assess(
        self, raw: RawFormData, tariff: Tariff, aim: FormAction = FormAction.CALCULATE, positions: range | None = None
    ) -> Assessment:
        translation = Translation(raw, tariff, positions)
        assessment = Assessment(*self.read(translation.as_data()), translation, aim, self.with_details)
        assessment.add_faults(self.action_faults)
        if positions is None:
            self.review(assessment)
        return assessment

    def _form_context(self, assessment: Assessment) -> dict[str, Any]:
        form = QuoteForm(assessment, self.focus, self.own_fields)
        return {"form": form, "result_template": self.result_template, **self.own_context(assessment)}

    def _other_edition(self, assessment: Assessment) -> HttpResponse:
        """Show the whole form anew: nothing is saved at a premium that the user has not seen."""
        self.notices.bad.append(self.edition_notice(assessment.version))
        page = self._page(assessment)
        if self.request.htmx:
            page["HX-Reselect"] = "#quote-form"
            return reswap(retarget(page, "#quote-form"), "outerHTML")
        return page

    def edit(self, raw: RawFormData, tariff: Tariff, action: str) -> None:
        if action == LIVE:  # never while saving: a quote gets the dates that stand in its fields
            follow_term(raw)
        elif action in ("upload", "upload:replace"):
            self._upload(raw, tariff, replaces=action != "upload")
        elif action in ("list:read", "list:add", "list:add:all"):
            self._take_list(raw, tariff, action)
        elif action == "list:cancel":
            self._drop_list()
        else:
            editor = Editor(raw, tariff, lambda: self._assess(raw, tariff))
            editor.apply(action)
            self.focus, self.action_faults = editor.focus, editor.faults

    def _upload(self, raw: RawFormData, tariff: Tariff, replaces: bool) -> None:
        file = self.request.FILES.get("people")
        try:
            if file is None:
                raise Unreadable(Message("Choose the file with the list first."))
            self.preview = self._preview_of(keep_list(self.request.user, self.key, file, replaces), raw, tariff)
        except Unreadable as error:
            self._refuse_list([error.message])
        if self.preview and not self.preview.chooser:  # no choice of columns would help
            self._refuse_list(self.preview.faults)

    def _take_list(self, raw: RawFormData, tariff: Tariff, action: str) -> None:
        """Do what a button of the preview asks. A list whose columns have been changed is first shown anew."""
        upload = self.request.user.uploaded_lists.filter(key=self.key).first()
        if upload is None:
            self._refuse_list([Message("The file is no longer kept. Upload it again.")])
            return
        preview = self._preview_of(upload, raw, tariff)
        if preview.choose_columns(self.request.POST) or preview.faults or action == "list:read":
            self.preview = preview
            return
        preview.add(with_repeats=action == "list:add:all")
        self.notices.good += preview.notes
        if preview.repeats and action != "list:add:all":
            self.notices.good.append(Message("Left out as repeats: {count}.", count=len(preview.repeats)))

    def _preview_of(self, upload: UploadedList, raw: RawFormData, tariff: Tariff) -> ListPreview:
        take = self.list_taker(tariff, upload.replaces)
        return ListPreview(upload, tariff.product, self.list_columns(tariff), raw, take)

    def _refuse_list(self, faults: Sequence[Wording]) -> None:
        self.notices.bad += [Message("The list was not added."), *faults]
        self.focus, self.preview = "people", None

    def _drop_list(self) -> None:
        self.request.user.uploaded_lists.filter(key=self.key).delete()

    def result(self, assessment: Assessment) -> dict[str, Any]:
        calculation, evidence = assessment.calculation, assessment.evidence
        if calculation is None or evidence is None:
            return {}
        context = {
            "result": Result(assessment.tariff, evidence, assessment.raw.in_view),
            "term": term_in_words(evidence.months, evidence.days),
            "payments": evidence.payments,
        }
        if len(calculation.covers) <= _MOST_COVERS_FOR_CORRIDOR:
            low, high = premium_corridor(calculation)
            context["corridor"] = (low, high) if low < high else None
        return context | self.result_context(assessment)

    def _page(self, assessment: Assessment, with_result: bool = True) -> HttpResponse:
        context = {
            "tariff": assessment.tariff,
            "version": assessment.version,
            "edition": self.edition(assessment.version),
            "aim": assessment.aim,
            "key": self.key,
            "notices": self.notices,
            "preview": self.preview,
            "extensions": EXTENSIONS,
            **self._form_context(assessment),
            **(self.result(assessment) if with_result else {}),
        }
        return render(self.request, self.template_name, context)


def _offer_risks(raw: RawFormData, tariff: Tariff) -> None:
    risks = list(tariff.risks)
    for row in raw.objects:
        row.offer_risks(risks)
