"""Settings read from environment variables. A faulty one stops the start, with its name."""

import os
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import environ
from django.core.exceptions import ImproperlyConfigured

from tarifnik.data_folder import made

_ON, _OFF = ("1", "on", "true", "yes"), ("", "0", "off", "false", "no")
_KEPT_OPEN = {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}  # the check replaces one that a restart has broken


def switch(variable: str) -> bool:
    value = os.getenv(variable, "").strip().lower()
    if value not in _ON + _OFF:
        raise ImproperlyConfigured(f"{variable} must be 1 or 0, not {value!r}.")
    return value in _ON


def time_zone(variable: str, default: str) -> str:
    name = os.getenv(variable) or default
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ImproperlyConfigured(f"{variable}: there is no time zone {name!r}. An example: Asia/Omsk.") from None
    return name


def database(variable: str, data_dir: Path) -> dict[str, Any]:
    url = os.getenv(variable, "").strip()
    return (_postgresql(variable, url) if url else _sqlite(made(data_dir) / "tarifnik.sqlite3")) | _KEPT_OPEN


def _sqlite(path: Path) -> dict[str, Any]:
    # Many writers need WAL and a write lock taken up front. Without recursive triggers, REPLACE would
    # delete a frozen row unseen.
    options = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA recursive_triggers=ON",
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
    }
    return {"ENGINE": "django.db.backends.sqlite3", "NAME": path, "OPTIONS": options}


def _postgresql(variable: str, url: str) -> dict[str, Any]:
    """The refusal does not quote the URL, which holds a password."""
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
    return config | {"OPTIONS": {"connect_timeout": 5, **config.get("OPTIONS", {})}}
