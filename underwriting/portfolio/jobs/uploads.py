"""Taking a large file from a browser. The web process only measures and stores it: a worker parses it."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponseBase
from django.shortcuts import render
from django.utils.functional import lazy
from django.views.decorators.csrf import csrf_exempt, csrf_protect

from office.i18n import localize
from office.spreadsheets.limits import MAX_FILE_SIZE, MEGABYTE, too_large
from office.spreadsheets.sheets import EXTENSIONS
from underwriting.accounts.access import UserRequest

_View = Callable[..., HttpResponseBase]
_TOO_LARGE = lazy(localize, str)(too_large().message)


class UploadField(forms.FileField):
    """A table in any format that is read. static/js/uploads.js refuses a large one before it is sent."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {
            "accept": EXTENSIONS,
            "data-max-size": MAX_FILE_SIZE,
            "data-too-large": _TOO_LARGE,
        }

    def validate(self, upload: Any) -> None:
        super().validate(upload)
        if upload and upload.size > MAX_FILE_SIZE:
            raise ValidationError(localize(too_large().message), code="out_of_range")


def limit_upload_size(count: int = 1) -> Callable[[_View], _View]:
    """Refuse, unread, a body too long for so many files. The CSRF check would read it, so it comes after."""

    def guard(view: _View) -> _View:
        @wraps(view)
        def guarded(request: UserRequest, /, *args: Any, **kwargs: Any) -> HttpResponseBase:
            length = request.headers.get("Content-Length", "")
            if length.isdecimal() and int(length) > count * MAX_FILE_SIZE + MEGABYTE:
                return render(request, "portfolio/too_large.html", {"message": too_large().message}, status=413)
            return csrf_protect(view)(request, *args, **kwargs)

        return csrf_exempt(guarded)

    return guard
