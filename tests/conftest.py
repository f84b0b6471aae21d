import pytest
from django.apps import apps
from django.db import connection, transaction
from django.test import TransactionTestCase

from tests.site import Site


def pytest_collection_modifyitems(config, items):
    if connection.vendor == "sqlite":
        later = [item for item in items if item.get_closest_marker("several_writers")]
        config.hook.pytest_deselected(items=later)
        items[:] = [item for item in items if not item.get_closest_marker("several_writers")]


@pytest.fixture
def site(transactional_db):
    """Transactions really commit, so jobs run as they do in use."""
    return Site()


@pytest.fixture(scope="session", autouse=True)
def quick_flush():
    """Django's own flush truncates every table and remakes permissions: most of a test's time."""

    def empty_tables(_test_case):
        with transaction.atomic(), connection.cursor() as cursor:
            for model in apps.get_models(include_auto_created=True):
                if model._meta.app_label not in ("auth", "contenttypes"):
                    cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(TransactionTestCase, "_fixture_teardown", empty_tables)
        yield
