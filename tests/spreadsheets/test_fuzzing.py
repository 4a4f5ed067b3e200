from random import Random

import pytest

from tests.spreadsheets.fuzzing import FUZZERS


@pytest.mark.parametrize("reader", FUZZERS)
def test_damaged_input_is_read_or_cleanly_refused(reader):
    outcomes = {FUZZERS[reader](Random(seed)) for seed in range(600 if reader == "files" else 1500)}
    assert outcomes == {True, False}
