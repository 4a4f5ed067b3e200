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
    if (checkout / "manage.py").is_file():
        return checkout / "data"
    return user_data_path("tarifnik")


def create_folder(folder: Path) -> Path:
    """Create the folder if it is missing. A server with PostgreSQL and a given key never calls this."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _unusable_folder_error(folder, error) from None
    return folder


def stored_secret_key(folder: Path) -> str:
    """Read the secret key, generating it the first time."""
    path = create_folder(folder) / "secret_key"
    try:
        if not path.exists():
            _write_key(path)
        return path.read_text().strip()
    except OSError as error:
        raise _unusable_folder_error(folder, error) from None


def _write_key(path: Path) -> None:
    """Store a new key. A hard link appears whole or not at all, so processes that start together agree on one."""
    with tempfile.NamedTemporaryFile("w", dir=path.parent) as fresh, suppress(FileExistsError):
        fresh.write(secrets.token_urlsafe(50))
        fresh.flush()
        os.fsync(fresh.fileno())
        os.link(fresh.name, path)


def _unusable_folder_error(folder: Path, error: OSError) -> ImproperlyConfigured:
    return ImproperlyConfigured(
        f"Cannot use the data folder {folder}: {error.strerror}. Name another in TARIFNIK_DATA_DIR."
    )
