"""The form's page. One POST address serves the live result, the buttons that edit the form, and saving."""

from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views import View
from django_htmx.http import reswap, retarget
from tariffs.rating.findings import premium_corridor
from tariffs.rating.report import summarise

from office.form_fields import whole_or_none
from office.i18n import current_language
from office.text import Message, Wording
from tariffs.models import Version
from tariffs.rating.calculation import Calculation
from tariffs.rating.limits import MAX_LINES
from tariffs.rating.phrases import term_in_words
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tariff import Tariff
from underwriting.accounts.access import UserRequest
from underwriting.quotes.form.assessment import Assessment, FormAction, assess
from underwriting.quotes.form.layout import QuoteForm
from underwriting.quotes.form.paging import PAGE_SIZE, find_row
from underwriting.quotes.form.people import FaultyList, read_people
from underwriting.quotes.form.raw_data import RawFormData, RawLine
from underwriting.quotes.results import Result

LIVE = "live"  # the action that the page sends by itself while the user types
_TURNS = {"previous": -PAGE_SIZE, "next": PAGE_SIZE}


@dataclass(slots=True)
class Notices:
    good: list[Wording] = field(default_factory=list)
    bad: list[Wording] = field(default_factory=list)


class FormPage(View):
    """Subclasses say which tariff prices the form, what it opens with, and what its own buttons do."""

    request: UserRequest
    template_name: str
    with_policyholder = True

    def read(self, typed: RawFormData) -> tuple[Version, Tariff, QuoteRequest]:
        raise NotImplementedError

    def opening(self) -> RawFormData:
        raise NotImplementedError

    def submit(self, action: str, assessment: Assessment) -> HttpResponse | None:
        """None shows the form again."""
        raise NotImplementedError

    def own_context(self, calculation: Calculation | None) -> dict[str, Any]:
        return {}

    def edition(self, version: Version) -> str:
        """What the form was generated from. When it changes, so may the boxes and the premium."""
        return str(version.pk)

    def edition_notice(self, version: Version) -> Message:
        return Message(
            "Version {number} of the tariff is in force on this start date, and the form now follows it. "
            "Check the premium.",
            number=version.number,
        )

    def setup(self, request: Any, *args: Any, **kwargs: Any) -> None:
        super().setup(request, *args, **kwargs)
        self.notices = Notices()
        self.focus = ""

    def get(self, request: UserRequest, **kwargs: Any) -> HttpResponse:
        typed = self.opening()
        self.focus = "policyholder" if not typed.has("policyholder") else ""
        return self._page(self._assess(typed, FormAction.CALCULATE))

    def post(self, request: UserRequest, **kwargs: Any) -> HttpResponse:
        typed, action = RawFormData.from_post(request.POST), request.POST.get("action", "")
        aims = (action, request.POST.get("aim"), FormAction.CALCULATE)
        self._edit(typed, action)
        assessment = self._assess(typed, next(FormAction(aim) for aim in aims if aim in tuple(FormAction)))
        if request.POST.get("edition") != self.edition(assessment.version):
            return self._other_edition(assessment)
        if action == LIVE:
            return render(request, "quotes/form/live.html", self._context(assessment))
        if action in (FormAction.SAVE, FormAction.ISSUE):
            self.focus = next(iter(assessment.faults), "")
        return self.submit(action, assessment) or self._page(assessment)

    def _assess(self, typed: RawFormData, aim: FormAction) -> Assessment:
        return assess(*self.read(typed), typed, aim)

    def _other_edition(self, assessment: Assessment) -> HttpResponse:
        """Nothing is saved at a premium that the user has not seen."""
        self.notices.bad.append(self.edition_notice(assessment.version))
        page = self._page(assessment)
        if self.request.htmx:
            page["HX-Reselect"] = "#quote-form"
            return reswap(retarget(page, "#quote-form"), "outerHTML")
        return page

    def _edit(self, typed: RawFormData, action: str) -> None:
        verb, _, number = action.partition(":")
        if verb == LIVE:  # never while saving: a quote gets the dates that stand in its boxes
            typed.follow_term()
        elif verb == "term":
            typed.boxes["term"] = number
            typed.follow_term()
        elif verb == "remove":
            typed.rows = [row for position, row in enumerate(typed.rows) if str(position) != number]
            self.focus = "add-line"
        elif verb == "clear":
            typed.rows = RawFormData.blank(self.read(typed)[1], timezone.localdate()).rows
            self.focus = "add-line"
        elif verb == "add" and len(typed.rows) < MAX_LINES:
            typed.rows.append(_next_row(self.read(typed)[1], typed.rows))
            self.focus = f"lines.{len(typed.rows) - 1}.risk"
        elif verb in _TURNS:
            typed.in_view += _TURNS[verb]
        elif verb == "find":
            found = find_row(typed.rows, typed["find"], whole_or_none(number) or 0)
            self.focus = "find" if found is None else f"lines.{found}.name"
        elif verb == "upload":
            self._add_people(typed)

    def _add_people(self, typed: RawFormData) -> None:
        file = self.request.FILES.get("people")
        if file is None:
            self.notices.bad.append(Message("Choose the file with the list first."))
            return
        tariff = self.read(typed)[1]
        offers = [RawLine.for_risk(risk) for risk in tariff.risks.values()]
        kept = [row for row in typed.rows if row.is_filled and row not in offers]
        usual = RawLine(typed["people_risk"], sum_insured=typed["people_sum"])
        try:
            people = read_people(file, tariff, usual, MAX_LINES - len(kept))
        except FaultyList as faulty:
            self.notices.bad += [Message("The list was not added."), *faulty.messages]
        else:
            typed.rows = kept + people.rows
            self.notices.good += people.notes

    def _context(self, assessment: Assessment) -> dict[str, Any]:
        calculation = assessment.calculation
        context: dict[str, Any] = {"form": QuoteForm(assessment, self.with_policyholder, self.focus)}
        if calculation:
            lines = [line.as_data() for line in calculation.request.lines]
            result = Result(assessment.tariff, summarise(calculation, current_language()), lines)
            term = term_in_words(calculation)
            low, high = premium_corridor(calculation)
            context |= {"term": term, "result": result, "corridor": (low, high) if low < high else None}
        return context | self.own_context(calculation)

    def _page(self, assessment: Assessment) -> HttpResponse:
        assessment.typed.bring_into_view(self.focus)
        context = {
            "tariff": assessment.tariff,
            "version": assessment.version,
            "edition": self.edition(assessment.version),
            "aim": assessment.aim,
            "key": self.request.POST.get("key") or uuid4().hex,
            "notices": self.notices,
        }
        return render(self.request, self.template_name, context | self._context(assessment))


def _next_row(tariff: Tariff, rows: list[RawLine]) -> RawLine:
    """The first risk that has no row yet, or else the last row's again."""
    used = [row.risk for row in rows if row.risk in tariff.risks]
    code = next((code for code in tariff.risks if code not in used), None) or used[-1]
    return RawLine.for_risk(tariff.risks[code])
