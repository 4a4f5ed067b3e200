from django.contrib import admin
from django.contrib.auth.admin import UserAdmin as DjangoUserAdmin
from django.contrib.auth.models import Group
from django.utils.translation import gettext_lazy as _

from underwriting.accounts.models import User

admin.site.unregister(Group)  # roles take the place of groups


@admin.register(User)
class UserAdmin(DjangoUserAdmin):  # type: ignore[type-arg]
    list_display = ("username", "last_name", "first_name", "role", "is_active", "last_login")
    list_filter = ("role", "is_active")
    filter_horizontal = ()
    fieldsets = (
        (None, {"fields": ("username", "password", "role", "is_active")}),
        (_("In documents"), {"fields": ("first_name", "last_name", "job_title", "email")}),
    )
    add_fieldsets = ((None, {"fields": ("username", "role", "first_name", "last_name", "password1", "password2")}),)
