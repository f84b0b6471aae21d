"""The product's settings, kept away from any real installation on this machine."""

import atexit
import os
import shutil
import tempfile

import tests.quick_start.sitecustomize  # noqa: F401

_data_dir = tempfile.mkdtemp(prefix="anchorsite-test-")
atexit.register(shutil.rmtree, _data_dir, ignore_errors=True)
for _name in [*os.environ]:
    if _name.startswith(("ANCHORSITE_", "DATABASE_URL", "CELERY_BROKER_URL", "EMAIL_URL")):
        del os.environ[_name]
os.environ["ANCHORSITE_DATA_DIR"] = _data_dir
os.environ["ANCHORSITE_TIME_ZONE"] = "Europe/Madrid"
os.environ["ANCHORSITE_RATE_LIMIT"] = os.environ["ANCHORSITE_BACKUPS_KEPT"] = "0"
# tests/run.py sets this to a server that it started.
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")

from anchorsite.settings import *  # noqa: E402, F403
from anchorsite.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise each new test client lists every static file. tests/processes serves them as in use.
WHITENOISE_AUTOREFRESH = True
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, as in use: in memory there is no WAL, and threads share one connection.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    # No test here cuts the power, so none waits for the disk.
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
    DATABASES["default"]["OPTIONS"]["cached_statements"] = 2000
