from getpass import getuser
from typing import Any

from django.contrib.auth.management.commands import changepassword
from django.db import transaction

from anchorsite.accounts import actions
from anchorsite.models import User


class Command(changepassword.Command):
    help = "Set a user's password. It also ends their sessions, their API tokens and a lockout."

    def handle(self, *arguments: Any, **options: Any) -> str:
        said = super().handle(*arguments, **options)
        user = User.objects.get(username=options["username"] or getuser())
        with transaction.atomic():
            actions.PASSWORD_SET.record(None, user)
            actions.end_access(None, user)
        return f"{said}. Their API tokens are revoked."
