"""A made-up general tariff that the checks find nothing in, for tests to break one way at a time."""

from pathlib import Path

from tariffs.product_files import import_version
from tests.product_files.cargo import edited

TARIFFS = Path(__file__).parent / "tariffs"
HULL = (TARIFFS / "hull.yaml").read_text(encoding="utf-8")


def hull_file(*edits):
    return edited(HULL, edits)


def hull(*edits):
    return import_version(hull_file(*edits))


def section(key, until):
    return HULL[HULL.index(key) : HULL.index(until)]
