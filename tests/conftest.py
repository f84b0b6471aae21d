import pytest
from django.db import connection
from django.test import TransactionTestCase
from django.utils import translation

from anchorsite.models import User
from tests import choosing, forks, snapshots
from tests.site import Site


def pytest_addoption(parser):
    parser.addoption(
        "--quick",
        action="store_true",
        help="no browser or server, and only each file's first test that needs a database",
    )


def pytest_configure(config):
    forks.enabled = True
    for name in ("any_database", "each_database", "one_case_on_postgresql"):
        config.addinivalue_line("markers", f"{name}: see tests/choosing.py")
    config.addinivalue_line("markers", "tablet_disk: its tablets' storage outlives the browser")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    wanted = choosing.chosen(items, connection.vendor, config.getoption("quick"))
    config.hook.pytest_deselected(items=[*set(items).difference(wanted)])
    items[:] = choosing.slow_files_first(wanted)


@pytest.fixture
def site(transactional_db):
    """Transactions really commit, so jobs run as they do in use."""
    # What an earlier fixture has stored must stay.
    return Site() if User.objects.exists() else snapshots.made_once("site", Site)


@pytest.fixture(autouse=True)
def in_english():
    """A request leaves its language active in this thread."""
    translation.deactivate()


@pytest.fixture(scope="session", autouse=True)
def quick_flush():
    """Django's own flush truncates every table and remakes permissions: most of a test's time."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(TransactionTestCase, "_fixture_teardown", lambda _: snapshots.empty_tables())
        if connection.vendor == "sqlite":
            # A new connection would read the schema and compile each statement again.
            patch.setattr(TransactionTestCase, "_should_reload_connections", lambda _: False)
        yield
