import os
import socket
import sys
from argparse import ArgumentParser
from contextlib import suppress
from multiprocessing import set_start_method
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import OperationalError, connection
from django.urls import reverse
from django.utils.timesince import timesince
from granian import Granian
from granian.constants import HTTPModes, Interfaces
from granian.http import HTTP1Settings
from granian.log import LogLevels

from anchorsite.accounts.actions import setup_key
from anchorsite.backup import daily, schema
from anchorsite.celery import open_outbox
from anchorsite.https import HttpsError, addresses
from anchorsite.https.authority import open_authority
from anchorsite.https.welcome import Welcome
from anchorsite.management.database import migrate
from anchorsite.models import User
from anchorsite.signing.key import key_at_start
from testing.field.judge_files import pyodide_version
from testing.tasks import sweep

MOST_CONNECTIONS = 1024


class Command(BaseCommand):
    help = "Migrate, then serve the site."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="make the demo project first")
        parser.add_argument(
            "--host", help="127.0.0.1 by default; with --https, 0.0.0.0, the whole network"
        )
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument(
            "--https",
            action="store_true",
            help="serve tablets over HTTPS, and the page that sets them up on the next port",
        )
        parser.add_argument(
            "--no-migrate",
            action="store_true",
            help="for one of several servers: refuse to start until `anchorsite migrate` has run",
        )

    def handle(
        self, *arguments: Any, demo: bool, host: str | None, port: int, https: bool, **options: Any
    ) -> None:
        self.migrates = not options["no_migrate"]
        host = host or ("0.0.0.0" if https else "127.0.0.1")
        try:
            if https:
                self._serve_https(host, port, demo)
            else:
                address = _free_address(host, port)
                self._prepare("http", address, port, demo)
                self._serve(address, port)
        except HttpsError as error:
            raise CommandError(error) from None

    def _serve_https(self, host: str, port: int, demo: bool) -> None:
        addresses.require_private(host)
        if port == 2**16 - 1:
            raise CommandError("--https also needs the port after --port. Try a lower one.")
        address = _free_address(host, port)
        # A .local name can stand for any address.
        addresses.require_private(address)
        folder = settings.DATA_DIR / "https"
        authority = open_authority(folder)
        served = addresses.served_addresses(address)
        names = addresses.certified_names(host, *served)
        # A file for each server, as a respawned worker reads it again.
        pem = authority.issue(names, folder / f"server-{address.replace(':', '-')}-{port}.pem")
        welcome = Welcome(authority, names, served, port)
        with welcome.serving(address):
            self._prepare("https", address, port, demo)
            self.stdout.write(_tablet_notes(welcome, address))
            self._serve(address, port, pem)

    def _prepare(self, scheme: str, address: str, port: int, demo: bool) -> None:
        key = key_at_start()
        if self.migrates:
            migrate()
        else:
            _require_migrated()
        open_outbox()
        if demo:
            call_command("demo", stdout=self.stdout)
        sweep(retry_failed=True)

        shown_host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
        site = addresses.origin(scheme, shown_host, port)
        if scheme == "http" and settings.SITE_URL:
            # Behind a proxy, nobody can open the address that is listened on.
            site = settings.SITE_URL.rstrip("/")
        self.stdout.write(f"Data folder: {settings.DATA_DIR}")
        self.stdout.write(_backup_note())
        self.stdout.write(f"Documents are signed by: {key.name}")
        if not pyodide_version():
            self.stdout.write("Tablets give no verdict: install npm, and then Anchorsite again.")
        self.stdout.write(f"Anchorsite is at {site}/")
        if settings.SENDS_MAIL and not settings.SITE_URL:
            os.environ["ANCHORSITE_SERVING_AT"] = site
            self.stdout.write("Links in mail lead there, until ANCHORSITE_URL is set.")
        if not User.objects.exists():
            link = f"{site}{reverse('setup')}?key={setup_key()}"
            self.stdout.write(f"Make the first administrator at {link}")

    def _serve(self, address: str, port: int, pem: Path | None = None) -> None:
        self.stdout.flush()
        if address not in ("127.0.0.1", "::1"):
            # Tablets reach a site laptop by whatever address the network gave it.
            os.environ.setdefault("ANCHORSITE_HOSTS", "*")
        os.environ["ANCHORSITE_SERVING_HTTPS"] = str(pem is not None)
        connection.close()
        _allow_open_files()
        # A forked worker would inherit this process's database pool and settings.
        set_start_method("spawn", force=True)
        Granian(
            "anchorsite.serving.gateway:application",
            address=address,
            port=port,
            interface=Interfaces.ASGINL,
            websockets=False,
            backpressure=MOST_CONNECTIONS,
            # What it holds for each client that has stopped reading.
            http1_settings=HTTP1Settings(max_buffer_size=2**17),
            # Over HTTP/2, a body that was cancelled can look as if it had ended.
            http=HTTPModes.http1 if pem else HTTPModes.auto,
            ssl_cert=pem,
            ssl_key=pem,
            respawn_failed_workers=True,
            workers_kill_timeout=5,
            log_level=LogLevels.warning,
        ).serve()


def _allow_open_files() -> None:
    """A socket and a file for each connection. Shells start with 256 or 1024."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            wanted = min(hard, max(soft, 4 * MOST_CONNECTIONS))
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _require_migrated() -> None:
    try:
        behind = schema.is_behind()
    except OperationalError as error:
        raise CommandError(f"Cannot use the database; check DATABASE_URL. {error}") from None
    if behind:
        raise CommandError("The database is not up to date. Run `anchorsite migrate` first.")


def _backup_note() -> str:
    if (standing := daily.standing()) is None:
        return "Daily backups are turned off."
    last = f"The last was {timesince(standing.made_at)} ago." if standing.made_at else "None yet."
    note = f"Daily backups: {standing.folder}. {last}"
    if standing.failure:
        return f"{note}\n  The last attempt went wrong: {standing.failure}"
    if standing.is_beside_data:
        return f"{note}\n  They would be lost with this computer: set ANCHORSITE_BACKUP_DIR."
    return note


def _tablet_notes(welcome: Welcome, listening: str) -> str:
    lines = [""]
    if listening in addresses.EVERY_INTERFACE:
        lines.append("Listening on all interfaces, for tablets. --host narrows that to one.")
    if not welcome.reaches_tablets:
        lines.append("No tablet can reach this laptop: join a private network, and start again")
        lines.append("with no --host.")
    for address in welcome.addresses:
        lines.append(f"Set up a tablet, or this laptop's browser, at {welcome.url(address)}")
        lines.append(f"  The field app is then at {welcome.field_url(address)}")
    lines.append(f"SHA-256 fingerprint of the authority, {welcome.authority.name}:")
    lines.append(f"  {welcome.authority.fingerprint}")
    return "\n".join(lines)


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
