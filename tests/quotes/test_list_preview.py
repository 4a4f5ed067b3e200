from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from tests.conftest import client_for
from tests.quotes.making import OpenForm
from underwriting.quotes.models import UploadedList

HEADER, ORLOVA = "ФИО;Дата рождения;Смерть;Травма", "Орлова Анна;01.02.1990;100000;"


@pytest.fixture
def form(general_samples, underwriter):
    return OpenForm(client_for(underwriter), "/quotes/new/group-accident/")


def preview(form, *rows):
    return form.press("upload", {"people": SimpleUploadedFile("list.csv", "\n".join(rows).encode())})


def names(form):
    return [insured.name for insured in form.request.objects if insured.name]


def test_a_list_is_added_only_once_it_is_confirmed_and_a_second_upload_adds_nobody_twice(form):
    assert names(preview(form, HEADER, ORLOVA)) == []
    assert names(form.press("list:add")) == ["Орлова Анна"]
    preview(form, HEADER, ORLOVA, "Котов Пётр;01.02.1980;100000;")
    assert "Row 2: “Орлова Анна” is already in the quote." in form["list-preview"]
    assert names(form.press("list:add")) == ["Орлова Анна", "Котов Пётр"]
    assert "Left out as repeats: 1." in form["quote-form"]


def test_a_namesake_of_another_birth_or_for_another_risk_is_no_repeat(form):
    preview(form, HEADER, ORLOVA, ORLOVA.replace("1990", "1991"), "Орлова Анна;01.02.1990;;50000", "OРЛОВА АННА;;5;")
    assert [row.number for row in form.page.context["preview"].repeats] == [5]
    assert len(names(form.press("list:add:all"))) == 4


def test_rows_with_no_name_repeat_only_what_the_quote_has(form):
    rows = ("Дата рождения;Смерть", "01.02.1990;100000", "01.02.1990;100000")
    assert not preview(form, *rows).page.context["preview"].repeats
    assert len(preview(form.press("list:add"), *rows).page.context["preview"].repeats) == 2


def test_columns_are_named_in_the_preview_and_remembered(form):
    rows = ("Орлова Анна;01.02.1990;100000", "Котов Пётр;01.02.1980;200000")
    assert "No header was found" in preview(form, *rows)["list-preview"]
    form.press("list:add", {"people_column.1": "birth", "people_column.2": "sum_insured.death"})
    assert names(form) == [], "a changed meaning is shown first"
    assert names(form.press("list:add")) == ["Орлова Анна", "Котов Пётр"]
    assert len(preview(form, *rows).page.context["preview"].repeats) == 2


def test_a_file_is_kept_only_while_it_is_needed(form):
    preview(form, HEADER, ORLOVA).press("list:cancel")
    assert not UploadedList.objects.exists()
    assert "no longer kept" in form.press("list:add")["quote-form"]
    preview(form, HEADER, ORLOVA)
    UploadedList.objects.update(uploaded_at=timezone.now() - timedelta(days=2))
    other = preview(OpenForm(form.client, form.address), f"{HEADER};Пол", f"{ORLOVA};Женский").press("list:add")
    assert UploadedList.objects.count() == 1
    other.press("save", {"policyholder": "A", "start": "01.01.2027", "end": "31.12.2027"})
    assert other.page.status_code == 302, other.faults
    assert not UploadedList.objects.exists()
