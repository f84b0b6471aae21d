"""Which tests each pass runs, and in what order."""

from functools import cache

from tests.servers import Process

DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}


def chosen(items, vendor, quick):
    if vendor == "postgresql":
        return [*filter(is_repeated_on_postgresql, items)]
    items = [*filter(is_for_sqlite, items)]
    return [*quick_ones(items)] if quick else items


def is_for_sqlite(item):
    return not item.get_closest_marker("several_writers")


def is_repeated_on_postgresql(item):
    """Every test that uses the database, unless it cannot tell one from another.

    Those are the browser's, and those marked `any_database`: what they check is worked out from
    rows that repeated tests read and write. In a file with that mark, `each_database` makes an
    exception: for a test of a query, an order, a lock, a transaction, a migration, a backup, or a
    value that a column might refuse. Of a test marked `one_case_on_postgresql`, whose cases differ
    only in format, language or arithmetic, the first is repeated.
    """
    marks = {mark.name for mark in item.iter_markers()}
    if uses_browser(item) or ("any_database" in marks and "each_database" not in marks):
        return False
    if "one_case_on_postgresql" in marks and any(item.callspec.indices.values()):
        return False
    return uses_database(item)


def quick_ones(items):
    """All that need no database, browser or server, and each file's first with a database."""
    sampled = set()
    for item in items:
        if uses_browser(item) or has_servers(item.module) or item.path.parent.name == "processes":
            continue
        if uses_database(item):
            if item.path in sampled:
                continue
            sampled.add(item.path)
        yield item


def uses_database(item):
    return bool(DATABASE_FIXTURES & set(item.fixturenames) or item.get_closest_marker("django_db"))


def uses_browser(item):
    return "driver" in item.fixturenames


@cache
def has_servers(module):
    classes = (each for each in vars(module).values() if isinstance(each, type))
    return any(issubclass(each, Process) for each in classes)


def slow_files_first(items):
    """Workers take a file at a time, and so end together."""
    files = {}
    for item in items:
        files.setdefault(item.path, []).append(item)

    def place(tests):
        return not has_servers(tests[0].module), not any(map(uses_browser, tests))

    return [item for tests in sorted(files.values(), key=place) for item in tests]
