from django.contrib import admin
from django.contrib.auth.admin import UserAdmin as DjangoUserAdmin
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from underwriting.accounts.models import User

admin.site.unregister(Group)  # roles take the place of groups


@admin.register(User)
class UserAdmin(DjangoUserAdmin):  # type: ignore[type-arg]
    list_display = ("username", "last_name", "first_name", "role", "is_active", "last_login")
    list_filter = ("role", "is_active")
    filter_horizontal = ()
    actions = ("unlock",)
    fieldsets = (
        (None, {"fields": ("username", "password", "role", "is_active")}),
        (_("In documents"), {"fields": ("first_name", "last_name", "job_title")}),
        (_("Mail about referrals"), {"fields": ("email",)}),
    )
    add_fieldsets = ((None, {"fields": ("username", "role", "first_name", "last_name", "password1", "password2")}),)

    @admin.action(description=_("Unlock the login after wrong passwords"), permissions=["change"])
    def unlock(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            user.unlock()
        self.message_user(request, _("The selected users may log in again."))
