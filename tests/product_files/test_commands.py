import json
from datetime import date
from io import BytesIO, StringIO, TextIOWrapper

import pytest
from django.core.management import CommandError, call_command

from tariffs.models import Version
from tests.product_files.cargo import CARGO, cargo, cargo_file

pytestmark = pytest.mark.django_db


def run(*arguments):
    """The exit code, standard output, and what goes to standard error."""
    out, err = StringIO(), StringIO()
    try:
        call_command(*map(str, arguments), stdout=out, stderr=err)
    except CommandError as error:
        return error.returncode, out.getvalue(), err.getvalue() + str(error)
    return 0, out.getvalue(), err.getvalue()


@pytest.fixture
def file(tmp_path):
    return tmp_path / "груз.yaml"


def test_an_exported_file_imports_as_the_next_draft_and_exports_the_same(samples, file):
    _, exported, said = run("export_tariff", "state-service")
    assert said == "state-service, version 1 (published, from 2020-01-01)\n"
    file.write_text(exported, encoding="utf-8")
    code, out, _ = run("import_tariff", file)
    assert code == 0
    assert "Imported state-service, version 2 (draft)" in out
    assert "Errors: 0. Warnings: 4." in out
    assert run("export_tariff", "state-service") == (0, exported, "state-service, version 2 (draft)\n")


def test_the_check_follows_an_import_unless_a_version_is_named(samples, file):
    file.write_text(run("export_tariff", "auditor-liability")[1].replace("(1, 2]", "[1, 2]"), encoding="utf-8")
    assert run("import_tariff", file)[0] == 0
    code, out, said = run("check_tariff", "auditor-liability", "--json")
    assert code == 1
    assert "version 2 (draft)" in said
    assert json.loads(out)[0] == {
        "level": "error",
        "code": "overlap",
        "subject": "franchise",
        "message": "Coefficient “Franchise”. "
        "The bands “over 0 up to 1 inclusive” and “from 1 to 2 inclusive” overlap. Both hold: 1.",
    }
    assert run("check_tariff", "auditor-liability", "--number=1")[0] == 0
    assert run("check_tariff", "auditor-liability", "--in-force")[0] == 0


def test_warnings_are_listed_in_the_language_asked_for_and_exit_0():
    cargo("[501, 2000]", "[601, 2000]")
    code, out, _ = run("check_tariff", "cargo", "--lang=ru")
    assert code == 0
    assert out.startswith("warning gap route: Коэффициент «Маршрут». Ни в один интервал не попадают")


def test_a_clean_version_gives_an_empty_list_and_a_failing_example_is_mentioned():
    cargo("8910.00", "8910.01")
    code, out, said = run("check_tariff", "cargo", "--json")
    assert (code, json.loads(out)) == (0, [])
    assert "“Морем” fails, which blocks publishing" in said


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("check_tariff", "ships"), "no product 'ships'. Known: cargo."),
        (("export_tariff", "cargo", f"--number={10**30}"), "It has: version 1 (draft)."),
        (("export_tariff", "cargo", "--in-force"), "no version in force today"),
        (("publish_tariff", "ships", "--starts-on=2027-01-01"), "no product 'ships'"),
        (("publish_tariff", "cargo", "--starts-on=2027-02-30"), "--starts-on: "),
        (("publish_tariff", "cargo", "--starts-on=2027-01-01", "--user=nobody"), "no user 'nobody'"),
        (("import_tariff", "absent.yaml"), "absent.yaml: No such file"),
        (("import_tariff", "absent.yaml", "--user=nobody"), "no user 'nobody'"),
    ],
)
def test_what_cannot_be_found_exits_2(arguments, said):
    cargo()
    code, out, error = run(*arguments)
    assert (code, out) == (2, "")
    assert said in error


def test_a_faulty_file_lists_its_faults_and_imports_nothing(file):
    file.write_text(cargo_file("load: 30", "load: x", "commission: 10", "commission: y"), encoding="utf-8")
    code, _, said = run("import_tariff", file)
    assert code == 1
    assert said.splitlines()[1:] == ["Line 10, load: “x” is not a number.", "Line 11, commission: “y” is not a number."]
    assert not Version.objects.exists()


def test_a_file_comes_from_standard_input_and_the_history_names_the_importer(monkeypatch, methodologist):
    monkeypatch.setattr("sys.stdin", TextIOWrapper(BytesIO(CARGO.encode())))
    assert run("import_tariff", "-", f"--user={methodologist.username}")[0] == 0
    assert Version.history.get().history_user == methodologist


def test_the_newest_draft_is_published_from_the_day_given_in_the_users_name(methodologist):
    older, newest = cargo(), cargo()
    code, out, _ = run("publish_tariff", "cargo", "--starts-on", "01.02.2090", "--user", methodologist.username)
    assert (code, out) == (0, "Published cargo, version 2, in force from 2090-02-01.\n")
    assert list(Version.objects.drafts()) == [older]
    newest.refresh_from_db()
    assert (newest.starts_on, newest.published_by) == (date(2090, 2, 1), methodologist)


@pytest.mark.parametrize(
    ("edits", "options", "said"),
    [
        (("[501, 2000]", "[500, 2000]"), ["--acknowledge"], "error overlap route: "),
        (("8910.00", "8910.01"), ["--acknowledge"], "example “Морем”: The premium is 8,910.00"),
        (("8: 0.80", "8: 0.74"), [], "add --acknowledge"),
        ((), ["--user=underwriter"], "underwriter may not publish"),
    ],
)
def test_a_blocked_publication_exits_1_and_says_why(underwriter, edits, options, said):
    cargo(*edits)
    code, out, error = run("publish_tariff", "cargo", "--starts-on=2090-01-01", *options)
    assert (code, out) == (1, "")
    assert said in error
    assert not Version.objects.published().exists()


def test_acknowledged_warnings_are_published_once_with_a_word_on_a_past_day():
    cargo("8: 0.80", "8: 0.74")
    arguments = ("publish_tariff", "cargo", "--starts-on=2020-01-01", "--acknowledge")
    code, _, said = run(*arguments)
    assert (code, "is in the past" in said) == (0, True)
    code, _, said = run(*arguments)
    assert (code, "has no draft to publish" in said) == (1, True)
