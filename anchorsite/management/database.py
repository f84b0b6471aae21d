from django.core.management import CommandError, call_command
from django.db import OperationalError


def migrate() -> None:
    try:
        call_command("migrate", interactive=False, verbosity=0)
    except OperationalError as error:
        raise CommandError(f"Cannot use the database; check DATABASE_URL. {error}") from None
