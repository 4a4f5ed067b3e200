import re
import shutil
import subprocess
from pathlib import Path

import polib
import pytest
from django.core.management import call_command

ROOT = Path(__file__).parent.parent
CATALOGUE = ROOT / "locale" / "ru" / "LC_MESSAGES" / "django.po"


@pytest.fixture(scope="module")
def entries():
    return polib.pofile(CATALOGUE)


def wordings(catalogue):
    return {(entry.msgctxt, entry.msgid): entry.msgstr or dict(entry.msgstr_plural) for entry in catalogue}


def test_the_catalogue_holds_exactly_the_strings_of_the_source(entries, tmp_path, monkeypatch, settings):
    for folder in ("office", "tarifnik", "tariffs", "underwriting", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    settings.LOCALE_PATHS = [tmp_path / "locale"]
    monkeypatch.chdir(tmp_path)
    call_command("makemessages", verbosity=0)
    assert wordings(polib.pofile(tmp_path / CATALOGUE.relative_to(ROOT))).keys() == wordings(entries).keys()


def test_every_string_has_its_russian(entries):
    assert [entry.msgid for entry in entries if not entry.translated()] == []


def test_no_string_holds_an_escape_that_xgettext_leaves_undecoded(entries):
    assert [entry.msgid for entry in entries if re.search(r"\\[uNx]", entry.msgid)] == []


def test_a_translation_has_the_placeholders_of_its_source(entries):
    def placeholders(text):
        return set(re.findall(r"\{\w+\}|%\(\w+\)", text))

    for entry in entries:
        for russian in entry.msgstr_plural.values() or [entry.msgstr]:
            assert placeholders(russian) == placeholders(entry.msgid_plural or entry.msgid), entry.msgid


def test_the_catalogue_compiles_without_errors(tmp_path):
    """A bare per cent sign before a letter makes gettext take a sentence for a format string."""
    command = ["msgfmt", "--check-format", "--output-file", tmp_path / "django.mo", CATALOGUE]
    assert subprocess.run(command, capture_output=True, text=True, check=False).stderr == ""


def test_the_compiled_catalogue_is_up_to_date(entries):
    assert wordings(polib.mofile(CATALOGUE.with_suffix(".mo"))) == wordings(entries)
