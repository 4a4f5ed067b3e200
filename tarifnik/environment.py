"""Settings read from environment variables. A faulty one stops the start, with its name."""

import os
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import environ
from django.core.exceptions import ImproperlyConfigured

from tarifnik.data_folder import create_folder

_TRUE_WORDS = ("1", "on", "true", "yes")
_FALSE_WORDS = ("", "0", "off", "false", "no")
# The health check replaces a connection that a restart of the database has broken.
_PERSISTENT_CONNECTIONS = {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
_SYSTEM_ZONES = Path("/usr/share/zoneinfo")


def read_boolean(variable: str) -> bool:
    value = os.getenv(variable, "").strip().lower()
    if value not in _TRUE_WORDS + _FALSE_WORDS:
        raise ImproperlyConfigured(f"{variable} must be 1 or 0, not {value!r}.")
    return value in _TRUE_WORDS


def read_time_zone(variable: str, default: str) -> str:
    """Return a zone's name. On a system with no time zones of its own, the package `tzdata` has them."""
    name = os.getenv(variable) or default
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ImproperlyConfigured(f"{variable}: there is no time zone {name!r}. An example: Asia/Omsk.") from None
    if _SYSTEM_ZONES.exists() and not (_SYSTEM_ZONES / name).exists():  # Django insists on this
        raise ImproperlyConfigured(
            f"{variable}: {_SYSTEM_ZONES} has no time zone {name!r}. Install or update the system's tzdata."
        )
    return name


def read_mail_server(variable: str) -> dict[str, Any]:
    """Return Django's `EMAIL_…` settings for the server that the variable names, or nothing if it is unset."""
    url = os.getenv(variable, "").strip()
    if not url:
        return {}
    refusal = ImproperlyConfigured(f"{variable} must read smtp://, smtp+tls:// or smtp+ssl://USER:PASSWORD@HOST:PORT.")
    try:
        config: dict[str, Any] = environ.Env.email_url_config(url)
    except (KeyError, ValueError, ImproperlyConfigured):
        raise refusal from None
    if not url.startswith("smtp") or not config.get("EMAIL_HOST"):
        raise refusal
    return {name: value for name, value in config.items() if value}


def read_database(variable: str, data_dir: Path) -> dict[str, Any]:
    """Return the settings of the PostgreSQL that the variable names, or else of SQLite in the data folder."""
    url = os.getenv(variable, "").strip()
    if url:
        return _postgresql_settings(variable, url) | _PERSISTENT_CONNECTIONS
    return _sqlite_settings(create_folder(data_dir) / "tarifnik.sqlite3") | _PERSISTENT_CONNECTIONS


def _sqlite_settings(path: Path) -> dict[str, Any]:
    # Many writers need WAL and a write lock taken up front. Without recursive triggers, REPLACE would
    # delete a frozen row unseen.
    options = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA recursive_triggers=ON",
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
    }
    return {"ENGINE": "tarifnik.sqlite", "NAME": path, "OPTIONS": options}


def _postgresql_settings(variable: str, url: str) -> dict[str, Any]:
    # The refusal does not quote the URL, which holds a password.
    refusal = ImproperlyConfigured(
        f"{variable} must read postgres://USER:PASSWORD@HOST:PORT/NAME, or be unset for SQLite. "
        "In a password, write / as %2F, # as %23 and ? as %3F."
    )
    if not url.startswith(("postgres://", "postgresql://")):
        raise refusal
    try:
        config: dict[str, Any] = environ.Env.db_url_config(url)
    except ValueError:
        raise refusal from None
    if not config.get("NAME"):
        raise refusal
    config["OPTIONS"] = {"connect_timeout": 5, **config.get("OPTIONS", {})}
    # PgBouncer in transaction mode would send a cursor's next fetch to a session that has no such cursor.
    config["DISABLE_SERVER_SIDE_CURSORS"] = True
    return config
