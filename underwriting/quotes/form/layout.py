"""The boxes of the form and their crispy layout, generated from a tariff.

The form only shows: what is typed is read by `read_request` and checked by `price`, as in the API.
"""

from typing import Any

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Div, Fieldset, Layout, LayoutObject
from django import forms
from django.template import Context
from django.template.loader import render_to_string
from django.utils.functional import cached_property
from django.utils.text import capfirst
from django.utils.translation import gettext

from office.form_fields import as_typed
from office.i18n import localize
from office.text import Message, Percent
from tariffs.rating.inputs import Input
from tariffs.rating.labels import field_label
from underwriting.quotes.form.assessment import Assessment
from underwriting.quotes.form.guidance import Guide, guides_for
from underwriting.quotes.form.paging import LinePage
from underwriting.quotes.form.raw_data import ROW_PARTS, RawLine

TERM_SHORTCUTS = (1, 3, 6, 12)


class Part(LayoutObject):  # type: ignore[misc]
    """A piece of the layout that has its own template."""

    def __init__(self, name: str, **values: Any) -> None:
        self.fields: list[Any] = []
        self.name = name
        self.values = values

    def render(self, form: forms.Form, context: Context, *args: Any, **kwargs: Any) -> str:
        return render_to_string(f"quotes/form/{self.name}.html", {"form": form, **self.values})


class BoundField(forms.BoundField):
    form: "QuoteForm"

    @property
    def fault(self) -> dict[str, Any] | None:
        return self.form.faults.get(self.name)

    def build_widget_attrs(self, attrs: dict[str, Any], widget: forms.Widget | None = None) -> dict[str, Any]:
        described = {"aria-describedby": f"{self.name}:hint {self.name}:fault", "autocomplete": "off"}
        invalid = {"aria-invalid": "true"} if self.fault and not self.fault["reminder"] else {}
        return {**attrs, **described, **invalid}


class QuoteForm(forms.Form):
    bound_field_class = BoundField

    def __init__(self, assessment: Assessment, with_policyholder: bool = True, focus: str = "") -> None:
        super().__init__(initial=assessment.typed.boxes, auto_id="%s")
        self.assessment = assessment
        self.tariff = assessment.tariff
        self.typed = assessment.typed
        self.with_policyholder = with_policyholder
        self.focus = focus
        self.guides = guides_for(assessment)
        self.faults = {
            name: {
                "text": capfirst(localize(fault.why or fault.message)),
                "full_text": localize(fault.message),
                "reminder": assessment.is_reminder(fault),
            }
            for name, fault in assessment.faults.items()
        }

    def state(self) -> dict[str, Any]:
        """All that typing can change around the boxes. The page applies it, and never touches what the user typed."""
        texts: dict[str, str] = {}
        shown: dict[str, bool] = {}
        for guide in self.guides:
            texts |= {f"{guide.box}:{part}": localize(getattr(guide, part)) for part in ("allowed", "note")}
            texts[f"{guide.box}:settled"] = localize(guide.settled) if not self.asks(guide) else ""
            shown |= {guide.box: self.asks(guide), f"reasons.{guide.code}": self.asks_reason(guide)}
        return {"faults": self.faults, "texts": texts, "shown": shown, "end": self.typed["end"]}

    def asks(self, guide: Guide) -> bool:
        """A box that holds text is never hidden."""
        return guide.asks or self.typed.has(guide.box)

    def asks_reason(self, guide: Guide) -> bool:
        return (guide.asks and self.typed.has(guide.box)) or self.typed.has(f"reasons.{guide.code}")

    @cached_property
    def helper(self) -> FormHelper:
        helper = FormHelper()
        helper.form_tag = helper.include_media = False
        helper.disable_csrf = True
        helper.field_template = "quotes/form/box.html"
        sections = (self._period(), self._lines(), self._facts(), self._coefficients(), self._leftovers())
        helper.layout = Layout(*filter(None, sections))
        return helper

    def _add(self, name: str, label: object = None, hint: object = "", kind: str = "", **attrs: Any) -> str:
        widget = forms.TextInput({"class": f"form-control {kind}".strip(), "autofocus": name == self.focus, **attrs})
        label = localize(label or field_label(self.tariff, name))
        self.fields[name] = forms.CharField(label=label, help_text=localize(hint), required=False, widget=widget)
        return name

    def _add_figure(self, name: str, label: object = None, hint: object = "", **attrs: Any) -> str:
        return self._add(name, label, hint, "figure", inputmode="decimal", **attrs)

    def _period(self) -> Fieldset:
        dates = (self._add(name, placeholder=gettext("DD.MM.YYYY")) for name in ("start", "end"))
        period = Div(*dates, Part("terms", shortcuts=TERM_SHORTCUTS), css_id="period")
        if not self.with_policyholder:
            return Fieldset(gettext("Period"), period, css_class="panel")
        inn = self._add("inn", inputmode="numeric", placeholder=gettext("optional"))
        party = Div(self._add("policyholder"), inn, css_id="party")
        return Fieldset(gettext("Policyholder and period"), party, period, css_class="panel")

    def _lines(self) -> Fieldset:
        risks = {
            code: localize(Message("{risk} — {rate}", risk=risk.name, rate=Percent(risk.base_rate)))
            for code, risk in self.tariff.risks.items()
        }
        page = LinePage(self.typed.rows, self.typed.in_view)
        rows = [self._line(at, self.typed.rows[at]) for at in page.shown]
        count_label = field_label(self.tariff, "lines.0.count")
        part = Part(
            "lines", page=page, rows=rows, risks=risks.items(), count_label=count_label, fault=self.faults.get("lines")
        )
        return Fieldset(gettext("Risks and sums insured"), part, css_class="panel")

    def _line(self, at: int, row: RawLine) -> dict[str, Any]:
        box = f"lines.{at}"
        return {
            "at": str(at),
            "number": str(at + 1),
            "box": box,
            "row": row,
            "faults": {part: self.faults.get(f"{box}.{part}") for part in ROW_PARTS},
            "focus": self.focus.removeprefix(f"{box}."),
        }

    def _facts(self) -> Fieldset | None:
        boxes = [self._add_fact(spec) for spec in self.tariff.inputs.values()]
        return Fieldset(gettext("Facts"), Div(*boxes, css_id="facts"), css_class="panel") if boxes else None

    def _add_fact(self, spec: Input) -> str:
        name = f"inputs.{spec.code}"
        label = localize(spec.label_with_unit) + ("\u00a0*" if spec.required else "")
        if not spec.choices:
            return self._add_figure(name, label, spec.help, placeholder=as_typed(spec.default))
        unset = "—" if spec.default is None else Message("By default: {value}", value=spec.describe(spec.default))
        choices = {"": localize(unset)} | {code: localize(text) for code, text in spec.choices.items()}
        choices.setdefault(self.typed[name], self.typed[name])
        self.fields[name] = forms.ChoiceField(
            label=label,
            help_text=localize(spec.help),
            required=False,
            choices=list(choices.items()),
            widget=forms.Select({"class": "form-select"}),
        )
        return name

    def _coefficients(self) -> Fieldset | None:
        rows = [self._coefficient(guide) for guide in self.guides]
        return Fieldset(gettext("Coefficients"), Part("coefficients"), *rows, css_class="panel") if rows else None

    def _coefficient(self, guide: Guide) -> Part:
        box = self._add_figure(guide.box, guide.label, hidden=not self.asks(guide))
        reason = self._add(
            f"reasons.{guide.code}",
            Message("Reason: {name}", name=guide.label),
            placeholder=gettext("Reason"),
            hidden=not self.asks_reason(guide),
        )
        settled = "" if self.asks(guide) else guide.settled
        return Part("coefficient", guide=guide, box=self[box], reason=self[reason], settled=settled)

    def _leftovers(self) -> Fieldset | None:
        """What was typed under another version of the tariff. It is shown, not dropped."""
        names = [name for name in self.faults if name in self.typed.boxes and name not in self.fields]
        if not names:
            return None
        hint = gettext("This version has no such field. Clear it.")
        boxes = Div(*(self._add(name, hint=hint) for name in names), css_id="leftovers")
        return Fieldset(gettext("Left from another version"), boxes, css_class="panel")
