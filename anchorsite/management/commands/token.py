from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError

from anchorsite.accounts.tokens import issue_token
from anchorsite.models import User


class Command(BaseCommand):
    help = "Print a new API token for a user. It can be revoked on their account page."
    # They would load every page's code, which takes longer than all the rest.
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", metavar="USER")
        parser.add_argument("--read-only", action="store_true")

    def handle(self, *arguments: Any, username: str, read_only: bool, **options: Any) -> None:
        try:
            user = User.objects.get(username=username, is_active=True)
        except User.DoesNotExist:
            raise CommandError(f"There is no active user named {username!r}.") from None
        except DatabaseError as error:
            raise CommandError(f"Cannot read users ({error}). Run `anchorsite serve`.") from None
        self.stdout.write(issue_token(user, "anchorsite token", read_only=read_only))
