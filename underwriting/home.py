"""The start page: the products, and the user's work in hand."""

from django.http import HttpResponse
from django.shortcuts import render

from underwriting.accounts.access import UserRequest


def home(request: UserRequest) -> HttpResponse:
    return render(request, "base.html")
