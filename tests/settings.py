"""The product's settings, with a scratch data folder and cheap password hashing."""

import atexit
import os
import shutil
import tempfile

_scratch = tempfile.mkdtemp(prefix="tarifnik-tests-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)
os.environ["TARIFNIK_DATA_DIR"] = _scratch

from tarifnik.settings import *  # noqa: E402, F403
from tarifnik.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # else every test client scans all static files
DATABASES["default"]["CONN_MAX_AGE"] = 0
if DATABASES["default"]["ENGINE"].endswith("sqlite"):
    # A file, as in production: threads and other processes must share it.
    DATABASES["default"]["TEST"] = {"NAME": f"{_scratch}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
