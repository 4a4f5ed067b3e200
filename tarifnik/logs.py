"""Logs are read by more people than the database is, and an error may quote a row, a header or an address."""

import logging
import re

from django.conf import settings

_HIDDEN = "[hidden]"
_SECRETS = re.compile(
    r"""
      (?<=://) [^\s/:@]+ : \S+ (?=@)      # the user and the password in a URL
    | (?<=Token\s) \w{20,}                # an API token
    | pbkdf2_\w+ \$ [^\s,'")]+            # the hash of a password
    | (?<=Failing\srow\scontains\s) .+    # PostgreSQL's copy of a refused row
    """,
    re.VERBOSE,
)


class DiscreetFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("{asctime} {levelname} {name}: {message}", style="{")

    def format(self, record: logging.LogRecord) -> str:
        return _SECRETS.sub(_HIDDEN, super().format(record)).replace(settings.SECRET_KEY, _HIDDEN)
