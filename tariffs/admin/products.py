"""A product: made in one step with its first draft, or from a file; closed and reopened."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.helpers import AdminForm
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from office.i18n import localize
from tariffs.admin.base import WorkbenchAdmin, change_url, posted, render_page
from tariffs.admin.merging import MergingForm
from tariffs.admin.part_forms import CODE_HINT, code_is_taken, name_is_taken
from tariffs.models import Product, Version
from tariffs.product_files import MAX_BYTES, FaultyFile, import_version
from tariffs.versions.checks.settings import check_method
from tariffs.versions.codes import suggest_code
from tariffs.versions.products import create_product
from tariffs.versions.status import periods_in_force, version_statuses

_NEW_PRODUCT: Any = (
    (None, {"fields": (("name_ru", "name_en", "code"), "source")}),
    (None, {"classes": ["for-copy"], "fields": ("model",)}),
    (gettext_lazy("Methodology No. 1"), {"classes": ["for-statistics"], "fields": (("contracts", "load"),)}),
)


class NewProductForm(MergingForm):
    """Asks for all that a version cannot do without. The rest has a default."""

    source = forms.ChoiceField(
        label=gettext_lazy("Its base rates are"),
        choices={
            "stated": gettext_lazy("known: stated as figures, or in a table"),
            "statistics": gettext_lazy("to be computed from statistics"),
            "copy": gettext_lazy("copied from another product, with all the rest of it"),
        },
        initial="stated",
        widget=forms.RadioSelect,
    )
    model = forms.ModelChoiceField(
        Version.objects.order_by("product_id", "-number"), label=gettext_lazy("Copy of"), required=False
    )
    code = forms.CharField(
        label=gettext_lazy("Code"),
        help_text=CODE_HINT,
        required=False,
        validators=Product._meta.get_field("code").validators,
    )

    class Meta(MergingForm.Meta):
        model = Version
        fields = ("name_ru", "name_en", "contracts", "load")

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        if self.cleaned_data.get("source") == "copy":
            self.require("model")
        else:
            self.discard("model", None)
        for name in ("contracts", "load"):
            if self.cleaned_data.get("source") == "statistics":
                self.require(name)
            else:
                self.discard(name, None)
        if self.cleaned_data.get("load") is not None:
            for finding in check_method(Version(contracts=1, load=self.cleaned_data["load"])):
                self.refuse("load", finding.why)
        return self.cleaned_data

    def clean_name_ru(self) -> str:
        name: str = self.cleaned_data["name_ru"]
        if Version.objects.filter(name_ru=name).exists():
            raise forms.ValidationError(name_is_taken(Product))
        return name

    def clean_code(self) -> str:
        typed, taken = self.cleaned_data, set(Product.objects.values_list("code", flat=True))
        if typed["code"] in taken:
            raise code_is_taken(typed["code"])
        return str(typed["code"] or suggest_code(typed.get("name_ru", ""), typed.get("name_en", ""), taken, "-"))


class ImportForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("Product file"),
        help_text=gettext_lazy("It becomes a new draft of the product that it names, or of a new product."),
    )


def import_file(request: HttpRequest) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    faults: Any = ()
    if form.is_valid():
        try:
            draft = import_version(form.cleaned_data["file"].read(MAX_BYTES + 1))
        except FaultyFile as error:
            faults = error.faults
        else:
            messages.success(request, _("The file is imported as a new draft."))
            return redirect(change_url(draft))
    return render_page(request, "import", _("Import a product file"), file_form=form, faults=faults)


@admin.register(Product)
class ProductAdmin(WorkbenchAdmin):
    form = MergingForm
    change_form_template = "admin/tariffs/product.html"
    extra_views = {"import": ("import/", import_file)}

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        if obj and obj.versions.published().exists():
            return ("closed",)
        return ("code", "closed")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # a product that was never published goes with its last draft

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form = NewProductForm(posted(request))
        if form.is_valid():
            typed = form.cleaned_data
            return redirect(change_url(create_product(typed["code"], form.instance, typed["model"])))
        intro = _("This makes the product's first draft. Everything in it can be changed until it is published.")
        adminform = AdminForm(form, _NEW_PRODUCT, {})
        return render_page(request, "form", _("New product"), adminform=adminform, errors=form.errors, intro=intro)

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        product = context["original"]
        versions = version_statuses(product.versions.select_related("published_by"))
        context |= {
            "versions": versions,
            "periods": periods_in_force(product),
            "title": localize(versions[0].version.name),
        }
        return super().render_change_form(request, context, *args, **options)

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        messages.success(request, _("Saved: %(what)s.") % {"what": localize(obj.versions.latest("number").name)})
        return redirect("admin:index")
