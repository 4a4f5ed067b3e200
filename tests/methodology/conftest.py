from pathlib import Path

import pytest

from tariffs.product_files import import_version


@pytest.fixture
def drones(db):
    """A draft."""
    return import_version((Path(__file__).parent / "drones.yaml").read_bytes())
