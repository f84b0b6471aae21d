from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from anchorsite.accounts.second_factor import actions
from anchorsite.models import User


class Command(BaseCommand):
    help = "Remove a user's second factor, when no administrator can sign in to do it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", metavar="USER")

    def handle(self, *arguments: Any, username: str, **options: Any) -> None:
        user = User.objects.filter(username=username).first()
        if user is None or not actions.has_second_factor(user):
            raise CommandError(f"There is no user named {username!r} with a second factor.")
        actions.remove(None, user, "")
        self.stdout.write(f"{username} now signs in with a password alone.")
