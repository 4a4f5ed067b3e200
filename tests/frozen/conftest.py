from tests.backups.conftest import filled, general_quote  # noqa: F401
