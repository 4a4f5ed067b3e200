from tests.backups.conftest import filled  # noqa: F401
