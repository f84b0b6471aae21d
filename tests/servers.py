"""Private servers, as real processes on free loopback ports.

Each is a context manager that starts it and always stops it. In between it can be stopped,
killed and started again, on the same port and with the same data.
"""

import os
import pwd
import shutil
import signal
import socket
import ssl
import subprocess
import sys
import tempfile
import time
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPSConnection
from pathlib import Path

from tests import forks, needs

HOST = "127.0.0.1"
PATIENCE_S = 90
PROGRAMS = Path(sys.executable).parent
QUICK_START = str(Path(__file__).with_name("quick_start"))
_SETTINGS = ("ANCHORSITE_", "CELERY_", "DATABASE_URL", "DJANGO_", "EMAIL_URL")


def free_port():
    with socket.create_server((HOST, 0)) as listener:
        return listener.getsockname()[1]


def free_port_pair():
    """A free port whose next is free too."""
    while True:
        port = free_port()
        with suppress(OSError, OverflowError), socket.create_server((HOST, port + 1)):
            return port


def wait_for(condition, what):
    """The first true thing that `condition` gives."""
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still waiting for {what} after {PATIENCE_S} s")
        time.sleep(0.05)
    return found


class Process:
    stop_signal = signal.SIGTERM
    kill_signal = signal.SIGKILL
    ready_text = None

    def __init__(self):
        self.process = None
        self.options = {}

    def command(self):
        raise NotImplementedError

    def prepare(self):
        """Runs once, before the first start."""

    def ready(self):
        return self.ready_text in self.output

    @property
    def output(self):
        """What it has printed since it last started."""
        return (self.folder / "output").read_text(errors="replace")

    def __enter__(self):
        self.folder = Path(tempfile.mkdtemp(prefix=f"anchorsite-{type(self).__name__.lower()}-"))
        try:
            self.prepare()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_error):
        try:
            self.stop()
        finally:
            shutil.rmtree(self.folder, ignore_errors=True)

    def start(self):
        assert self.process is None, "It is already running."
        self.process = self._launched(self.command(), self.folder / "output")
        name = type(self).__name__
        try:
            wait_for(lambda: self.process.poll() is not None or self.ready(), name)
        except TimeoutError as error:
            error.add_note(self.output)
            raise
        if self.process.poll() is not None:
            raise RuntimeError(f"{name} ended as it started:\n{self.output}")

    def _launched(self, command, path):
        with path.open("wb") as output:
            if forks.can_start(command):
                return forks.Fork(command, self.options["env"], self.folder, path, path)
            return subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                cwd=self.folder,
                start_new_session=True,  # so that its children can be ended with it
                **self.options,
            )

    def stop(self):
        """As an operator would. What outlasts that is killed."""
        if self.process:
            self.process.send_signal(self.stop_signal)
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(20)
            self._end_group(signal.SIGKILL)

    def kill(self):
        """As a crash would."""
        if self.process:
            self._end_group(self.kill_signal)

    def _end_group(self, signal_number):
        try:
            os.killpg(self.process.pid, signal_number)
        except (ProcessLookupError, PermissionError):
            # It has ended, or is too young to lead its group.
            self.process.send_signal(signal_number)
        self.process.wait()
        self.process = None


class Postgres(Process):
    stop_signal = signal.SIGINT
    # After SIGKILL its children would linger, holding the memory that a restart needs.
    kill_signal = signal.SIGQUIT
    ready_text = "ready to accept connections"

    def __init__(self):
        super().__init__()
        self.programs = needs.postgres_bin()
        self.port = free_port()
        self.url = f"postgres://anchorsite@{HOST}:{self.port}/postgres"
        self.options = {"env": {"PATH": os.defpath, "LC_ALL": "C"}}

    def prepare(self):
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            try:
                owner = pwd.getpwnam("postgres")
            except KeyError:
                owner = pwd.getpwnam("nobody")
            os.chown(self.folder, owner.pw_uid, owner.pw_gid)
            self.options |= {"user": owner.pw_uid, "group": owner.pw_gid, "extra_groups": []}
        options = ["--username=anchorsite", "--auth=trust", "--encoding=UTF8", "--no-sync"]
        done = subprocess.run(
            [self.programs / "initdb", "--pgdata=data", *options],
            cwd=self.folder,
            capture_output=True,
            text=True,
            **self.options,
        )
        if done.returncode:
            raise RuntimeError(f"initdb failed:\n{done.stderr}")

    def command(self):
        return [
            *(self.programs / "postgres", "-D", "data", "-h", HOST, "-p", str(self.port)),
            *("--unix_socket_directories=", "--fsync=off", "--full_page_writes=off"),
        ]


class Redis(Process):
    """It saves nothing, so a restart loses its queue."""

    ready_text = "Ready to accept connections"

    def __init__(self):
        super().__init__()
        self.program = needs.redis_server()
        self.port = free_port()
        self.url = f"redis://{HOST}:{self.port}/0"

    def command(self):
        return [self.program, "--bind", HOST, "--port", str(self.port), "--save", ""]


class Installation:
    """The settings that a site's processes share. None is taken from this machine's own."""

    def __init__(self, data_dir, **variables):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(_SETTINGS)}
        self.data_dir = data_dir
        own = {"ANCHORSITE_DATA_DIR": str(data_dir), "ANCHORSITE_BACKUPS_KEPT": "0"}
        self.env = inherited | own | variables
        paths = [self.env.get("PYTHONPATH"), QUICK_START]
        self.env["PYTHONPATH"] = os.pathsep.join(filter(None, paths))

    def run(self, *arguments):
        """`anchorsite …`, to its end."""
        return forks.run([PROGRAMS / "anchorsite", *arguments], self.env, PATIENCE_S)

    def do(self, *arguments):
        """What it printed. It must succeed."""
        done = self.run(*arguments)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def token(self, username, *options):
        return self.do("token", username, *options).splitlines()[-1]


class Web(Process):
    """`anchorsite serve`."""

    def __init__(self, installation, *arguments):
        super().__init__()
        self.options, self.arguments = {"env": installation.env}, arguments
        self.port = free_port()
        self.url = f"http://{HOST}:{self.port}"

    def command(self):
        return [PROGRAMS / "anchorsite", "serve", "--port", str(self.port), *self.arguments]

    def connect(self, timeout=PATIENCE_S):
        return HTTPConnection(HOST, self.port, timeout=timeout)

    def ready(self):
        try:
            with closing(self.connect(timeout=5)) as connection:
                connection.request("GET", "/healthz")
                return connection.getresponse().status == 200
        except OSError:
            return False


class SecureWeb(Web):
    """`anchorsite serve --https`, on loopback only."""

    def __init__(self, installation, *arguments):
        super().__init__(installation, "--https", "--host", HOST, *arguments)
        self.port = free_port_pair()
        self.url = f"https://{HOST}:{self.port}"
        self.welcome_url = f"http://{HOST}:{self.port + 1}"

    def connect_plainly(self, timeout=PATIENCE_S):
        return HTTPConnection(HOST, self.port + 1, timeout=timeout)

    def authority(self, timeout=PATIENCE_S):
        with closing(self.connect_plainly(timeout)) as connection:
            connection.request("GET", "/anchorsite.crt")
            return connection.getresponse().read()

    def connect(self, timeout=PATIENCE_S):
        """As a tablet that trusts the downloaded authority, and no other."""
        context = ssl.create_default_context(cadata=self.authority(timeout))
        return HTTPSConnection(HOST, self.port, timeout=timeout, context=context)


class Worker(Process):
    """`celery -A anchorsite worker`."""

    ready_text = " ready."

    def __init__(self, installation, *arguments):
        super().__init__()
        # With no broker named, Celery would look for one on this machine.
        assert installation.env.get("CELERY_BROKER_URL"), "A worker needs a broker."
        self.options, self.arguments = {"env": installation.env}, arguments

    def command(self):
        quick = ["--concurrency=1", "--without-mingle", "--without-gossip", "--loglevel=INFO"]
        return [PROGRAMS / "celery", "-A", "anchorsite", "worker", *quick, *self.arguments]
