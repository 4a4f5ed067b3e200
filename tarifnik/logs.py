"""Keeping secrets out of the log, which more people read than the database. An error may quote a row or a header."""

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


class RedactingFormatter(logging.Formatter):
    """Replaces passwords, tokens, the secret key and quoted rows with a mark."""

    def __init__(self) -> None:
        super().__init__("{asctime} {levelname} {name}: {message}", style="{")

    def format(self, record: logging.LogRecord) -> str:
        line = _SECRETS.sub(_HIDDEN, super().format(record))
        return line.replace(settings.SECRET_KEY, _HIDDEN)
