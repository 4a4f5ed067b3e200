"""A made-up product that the checks find nothing in, for tests to break one way at a time.

Its base rate for damage is (0.5 + 1.2 · 0.5 · 1.645 · √(0.98 / 200)) / 0.7 = 0.813, so 0.81.
"""

from pathlib import Path

from tariffs.product_files import import_version
from tariffs.versions.drafts import PART_MODELS

CARGO = (Path(__file__).parent / "cargo.yaml").read_text(encoding="utf-8")


def edited(text, edits):
    """The edits come in pairs: a text that the file holds once, and what stands in its place."""
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


def cargo_file(*edits):
    return edited(CARGO, edits)


def cargo(*edits):
    return import_version(cargo_file(*edits))


def section(key, until):
    return CARGO[CARGO.index(key) : CARGO.index(until)]


def rows_of(version):
    """Every row of a version, the version's own first."""
    parts = (model.objects.filter(**{model.version_path: version}) for model in PART_MODELS)
    return [type(version).objects.get(pk=version.pk), *(row for rows in parts for row in rows.order_by("pk"))]
