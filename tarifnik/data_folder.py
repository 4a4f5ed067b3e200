"""The folder that holds the SQLite file and the generated secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path


def default_data_dir() -> Path:
    checkout = Path(__file__).resolve().parent.parent
    return checkout / "data" if (checkout / "manage.py").is_file() else user_data_path("tarifnik")


def made(folder: Path) -> Path:
    """Only where it is needed: a server with PostgreSQL and a given key writes nothing to its disk."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _unusable(folder, error) from None
    return folder


def stored_secret_key(folder: Path) -> str:
    path = made(folder) / "secret_key"
    try:
        if not path.exists():
            _write_key(path)
        return path.read_text().strip()
    except OSError as error:
        raise _unusable(folder, error) from None


def _write_key(path: Path) -> None:
    """A hard link appears whole or not at all, so processes that start together agree on one key."""
    with tempfile.NamedTemporaryFile("w", dir=path.parent) as fresh, suppress(FileExistsError):
        fresh.write(secrets.token_urlsafe(50))
        fresh.flush()
        os.fsync(fresh.fileno())
        os.link(fresh.name, path)


def _unusable(folder: Path, error: OSError) -> ImproperlyConfigured:
    return ImproperlyConfigured(
        f"Cannot use the data folder {folder}: {error.strerror}. Name another in TARIFNIK_DATA_DIR."
    )
