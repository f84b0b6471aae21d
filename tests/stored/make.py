"""`python -m tests.stored.make`: writes this release's folder, from a temporary installation."""

import os
from importlib.metadata import version

import django
from django.core.management import call_command

from tests.stored import FOLDER

if __name__ == "__main__":
    os.environ.pop("TEST_DATABASE_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.stored.settings"
    django.setup()
    call_command("migrate", verbosity=0)

    from tests.stored.simulated import store

    store(FOLDER / version("anchorsite"))
