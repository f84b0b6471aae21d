import os
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError

from anchorsite.backup import BackupError, daily
from anchorsite.backup.write import write_backup


class Command(BaseCommand):
    help = "Write one archive of all data. The site may be in use."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        where = parser.add_mutually_exclusive_group(required=True)
        where.add_argument(
            "file", metavar="FILE", nargs="?", help="a new file, or a backup to replace"
        )
        where.add_argument(
            "--daily", action="store_true", help="make today's daily backup now, and prune old ones"
        )

    def handle(self, *arguments: Any, file: str | None, **options: Any) -> None:
        target = daily.todays() if file is None else Path(file)
        if file is None and sys.platform != "win32":
            os.nice(19)
        try:
            written = daily.write(target) if file is None else write_backup(target)
        except (BackupError, DatabaseError, OSError) as error:
            raise CommandError(f"No backup was written to {target}. {error}") from None
        size_mb = target.stat().st_size / 2**20
        self.stdout.write(f"Wrote {target}: {size_mb:.1f} MB, {written.file_count} stored files.")
        self.stdout.write("It holds sign-ins, password hashes and keys: keep it private.")
        for fault in written.faults:
            self.stdout.write(f"FAULT {fault}")
        if written.faults:
            raise CommandError(
                "The backup is written, but the file store has faults. Keep earlier backups, and"
                " run `anchorsite verify`.",
                returncode=3,
            )
