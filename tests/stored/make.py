"""`python -m tests.stored.make`: writes this release's folder, from a temporary installation."""

import os
import shutil
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import django
from django.core.management import call_command

from tests.stored import FOLDER


def make(folder):
    if folder.exists():
        raise SystemExit(
            f"{folder} exists, and a released folder is never remade."
            " Raise the version in pyproject.toml, and install again."
        )
    os.environ.pop("TEST_DATABASE_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.stored.settings"
    django.setup()
    call_command("migrate", verbosity=0)

    from tests.stored.simulated import store

    # So that a failure leaves no half of a folder.
    with TemporaryDirectory() as draft:
        (made := Path(draft, folder.name)).mkdir()
        store(made)
        shutil.move(made, folder)


if __name__ == "__main__":
    make(FOLDER / version("anchorsite"))
