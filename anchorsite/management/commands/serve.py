import os
import socket
from argparse import ArgumentParser
from multiprocessing import set_start_method
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import connection
from django.urls import reverse
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from anchorsite.accounts.actions import setup_key
from anchorsite.management.database import migrate
from anchorsite.models import User
from testing.tasks import sweep

THREADS = min(8, 2 * (os.cpu_count() or 1) + 1)


class Command(BaseCommand):
    help = "Migrate, then serve the site."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="make the demo project first")
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 serves the whole network")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *arguments: Any, demo: bool, host: str, port: int, **options: Any) -> None:
        address = _free_address(host, port)
        migrate()
        if demo:
            call_command("demo", stdout=self.stdout)
        sweep(retry_failed=True)

        shown_host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
        site = f"http://{f'[{shown_host}]' if ':' in shown_host else shown_host}:{port}"
        self.stdout.write(f"Data folder: {settings.DATA_DIR}")
        self.stdout.write(f"Anchorsite is at {site}/")
        if not User.objects.exists():
            link = f"{site}{reverse('setup')}?key={setup_key()}"
            self.stdout.write(f"Make the first administrator at {link}")
        self.stdout.flush()

        if address not in ("127.0.0.1", "::1"):
            # Tablets reach a site laptop by whatever address the network gave it.
            os.environ.setdefault("ANCHORSITE_HOSTS", "*")
        connection.close()
        # A forked worker would inherit this process's database pool and settings.
        set_start_method("spawn", force=True)
        Granian(
            "anchorsite.wsgi:application",
            address=address,
            port=port,
            interface=Interfaces.WSGI,
            blocking_threads=THREADS,
            respawn_failed_workers=True,
            workers_kill_timeout=5,
            log_level=LogLevels.warning,
        ).serve()


def _free_address(host: str, port: int) -> str:
    """Granian would share a port with another server, and each would get half the requests."""
    if not 0 < port < 2**16:
        raise CommandError("The port must be between 1 and 65535.")
    try:
        family, *_rest, place = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        socket.create_server((str(place[0]), port), family=family).close()
    except OSError as error:
        raise CommandError(
            f"Cannot listen on {host}, port {port}: {error.strerror}. Try another --port or --host."
        ) from None
    return str(place[0])
