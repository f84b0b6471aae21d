from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError

from anchorsite.backup import BackupError
from anchorsite.backup.archive import checked
from anchorsite.backup.restore import keeps_sign_ins, restore


class Command(BaseCommand):
    help = "Fill an empty installation from a backup: all of it, or nothing."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="written by `anchorsite backup`")

    def handle(self, *arguments: Any, file: str, **options: Any) -> None:
        try:
            with checked(Path(file)) as backup:
                signed_in = keeps_sign_ins(backup)
                restore(backup)
        except (BackupError, DatabaseError, OSError) as error:
            raise CommandError(f"Nothing was restored from {file}. {error}") from None
        self.stdout.write(
            f"Restored the site as it was at {backup.made_at},"
            f" with {len(backup.files)} stored files."
        )
        if not signed_in:
            self.stdout.write("People must sign in again, unless the secret key is as it was.")
        self.stdout.write("Run `anchorsite verify`, then start the site, or restart it.")
