"""`backup`, `restore` and the copy before an upgrade, on the stored simulated site."""

import hashlib
import json
import re
import shutil
import sqlite3
import threading
from contextlib import closing
from zipfile import ZipFile

import psycopg
import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from anchorsite.backup import rows
from anchorsite.management.database import migrate
from anchorsite.models import User
from tests.servers import Installation, Postgres
from tests.site import user
from tests.stored import RELEASES

STORED = RELEASES[-1] / "backup.zip"
MANIFEST = "backup.json"
READINGS = "rows/testing_storedreading.jsonl"
EMPTY = "DROP SCHEMA public CASCADE; CREATE SCHEMA public"
CATALOGUE = [
    """SELECT table_name, column_name, udt_name, character_maximum_length, is_nullable,
    column_default, is_identity, collation_name
    FROM information_schema.columns WHERE table_schema = 'public'""",
    """SELECT conrelid::regclass::text, conname, pg_get_constraintdef(oid)
    FROM pg_constraint WHERE connamespace = 'public'::regnamespace""",
    "SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'",
    "SELECT tgname FROM pg_trigger WHERE NOT tgisinternal",
]


def run(installation, *arguments):
    done = installation.run(*arguments)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def sql(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement).fetchall()


def parts_of(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def table_of(parts, name):
    columns = json.loads(parts[MANIFEST])["tables"][name]["columns"]
    lines = parts[f"rows/{name}.jsonl"].splitlines()
    return [dict(zip(columns, json.loads(line), strict=True)) for line in lines]


def contents(path):
    """All but when it was made, and the order of keys in JSON columns."""

    def parsed(value):
        return json.loads(value) if str(value).startswith(("{", "[")) else value

    parts = parts_of(path)
    tables = json.loads(parts[MANIFEST])["tables"]
    found = {
        name: (entry, [list(map(parsed, row.values())) for row in table_of(parts, name)])
        for name, entry in tables.items()
    }
    return found | {name: parts[name] for name in parts if not name.startswith(("rows", MANIFEST))}


def edited(target, changes=(), *, relist=True, **manifest_changes):
    """A part that is changed to None is left out."""
    parts = {k: v for k, v in (parts_of(STORED) | dict(changes)).items() if v is not None}
    manifest = json.loads(parts.pop(MANIFEST)) | manifest_changes
    if relist:
        manifest["sha256"] = {k: hashlib.sha256(v).hexdigest() for k, v in parts.items()}
    with ZipFile(target, "w") as archive:
        for name, content in (parts | {MANIFEST: json.dumps(manifest)}).items():
            archive.writestr(name, content)
    return target


@pytest.fixture
def laptop(restored, tmp_path):
    installation = Installation(restored.copy(tmp_path / "laptop"))
    installation.database = installation.data_dir / "anchorsite.sqlite3"
    return installation


@pytest.fixture(scope="module")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture
def server(postgres, tmp_path):
    with psycopg.connect(postgres.url, autocommit=True) as database:
        database.execute(EMPTY)
    return Installation(tmp_path / "server", DATABASE_URL=postgres.url)


@pytest.fixture
def data_dir(settings, tmp_path):
    settings.DATA_DIR = tmp_path / "data"
    settings.DATA_DIR.mkdir()
    return settings.DATA_DIR


def test_a_site_moves_to_postgresql_and_back_exactly(laptop, server, postgres, tmp_path):
    first, second, third = (tmp_path / f"{n}.zip" for n in range(3))
    sql(laptop.database, f"UPDATE designs_anchortype SET nominal_load_kn = {0.1 + 0.2!r}")
    sql(laptop.database, "UPDATE anchorsite_user SET last_login = '2025-10-26 00:30:00.000001'")
    run(laptop, "backup", first)
    assert first.stat().st_mode & 0o777 == 0o600
    assert table_of(parts_of(first), "designs_anchortype")[0]["nominal_load_kn"] == 0.1 + 0.2

    run(server, "migrate")  # as a server that has been started once
    assert "sign in again" not in run(server, "restore", first)
    assert "WALL: intact" in run(server, "verify")
    assert "not empty" in server.run("restore", first).stderr
    run(server, "backup", second)
    with psycopg.connect(postgres.url) as database:
        (login,) = database.execute("SELECT max(last_login) FROM anchorsite_user").fetchone()
        assert login.timestamp() == 1761438600.000001
        # Work front 2 was removed, and its history must not pass to a new one.
        assert database.execute("SELECT nextval('designs_workfront_id_seq')").fetchone() == (3,)

    back = Installation(tmp_path / "back")
    run(back, "restore", second)
    run(back, "backup", third)
    assert contents(first) == contents(second) == contents(third)


def test_a_backup_is_of_one_moment_and_holds_up_no_writer(site, data_dir, tmp_path, monkeypatch):
    test, dump, written = site.submitted(), rows.dump, []

    def write_elsewhere():
        written.append(user(f"late-{len(written)}"))
        if len(written) == 1:
            site.decide(test)
        connection.close()

    def interrupted(table):
        (thread := threading.Thread(target=write_elsewhere)).start()
        thread.join()
        return dump(table)

    monkeypatch.setattr(rows, "dump", interrupted)
    call_command("backup", tmp_path / "site.zip")
    parts = parts_of(tmp_path / "site.zip")
    assert site.status() == "accepted"
    assert len(written) == len(json.loads(parts[MANIFEST])["tables"])
    assert len(table_of(parts, "anchorsite_user")) == User.objects.count() - len(written)
    assert table_of(parts, "designs_anchor")[0]["status"] == "awaiting_review"
    assert table_of(parts, "testing_seal") == []


def sqlite_tables(installation):
    """The parts of each definition, in any order, and how many rows it has."""
    path = installation.data_dir / "anchorsite.sqlite3"
    made = sql(path, "SELECT name, tbl_name, sql FROM sqlite_master WHERE sql IS NOT NULL")
    return {
        name: (
            sorted(re.split(r", |\(", text.removesuffix(")"))),
            sql(path, f"SELECT count(*) FROM {table}"),
        )
        for name, table, text in made
        if name != "sqlite_sequence"
    }


def test_a_new_database_is_as_the_migrations_would_leave_it(tmp_path):
    at_once, by_steps = Installation(tmp_path / "at once"), Installation(tmp_path / "by steps")
    assert "Applying" not in run(at_once, "migrate")
    assert "Applying testing.0001_initial... OK" in run(by_steps, "migrate", "--fake-initial")
    assert sqlite_tables(at_once) == sqlite_tables(by_steps)


def test_a_new_postgresql_has_the_tables_of_an_upgraded_one(server, postgres):
    def tables_after(*command):
        run(server, *command)
        with psycopg.connect(postgres.url) as database:
            found = {row for query in CATALOGUE for row in database.execute(query)}
            database.execute(EMPTY)
        return found

    assert tables_after("migrate") == tables_after("restore", RELEASES[0] / "backup.zip")


def test_a_site_that_is_up_to_date_is_not_copied(site, data_dir):
    migrate()
    assert not list(data_dir.iterdir())


def test_an_older_site_is_copied_before_its_upgrade_and_its_backup_is_migrated(
    laptop, server, postgres, tmp_path
):
    older, copies = tmp_path / "older.zip", laptop.data_dir / "backups"
    dossiers = "SELECT count(*) FROM sqlite_master WHERE name = 'reports_dossier'"
    said = run(laptop, "migrate", "reports", "zero")
    (copy,) = copies.iterdir()
    assert (str(copy) in said, sql(copy, dossiers)) == (True, [(1,)])
    shutil.rmtree(copies)
    run(laptop, "backup", older)
    assert "rows/reports_dossier.jsonl" not in parts_of(older)

    # `demo` migrates as `serve` does, then stops at finding its users taken.
    copies.touch()
    assert "Nothing was migrated" in laptop.run("demo").stderr
    copies.unlink()
    said = laptop.run("demo").stderr
    (copy,) = copies.iterdir()
    assert str(copy) in said
    assert copy.stat().st_mode & 0o777 == 0o600
    assert (sql(copy, dossiers), sql(laptop.database, dossiers)) == ([(0,)], [(1,)])
    assert sql(copy, "SELECT code FROM designs_project") == [("WALL",)]

    # Its tables are newer than the backup's.
    emptied = [name for (name,) in sql(laptop.database, "SELECT tbl_name FROM sqlite_master")]
    for name in set(emptied) - {"django_migrations"}:
        sql(laptop.database, f"DELETE FROM {name}")
    run(laptop, "restore", older)
    assert sql(laptop.database, dossiers) == [(1,)]
    assert sql(laptop.database, "SELECT code FROM designs_project") == [("WALL",)]
    run(server, "restore", older)
    with psycopg.connect(postgres.url) as database:
        counts = "SELECT (SELECT count(*) FROM reports_dossier), count(*) FROM designs_project"
        assert database.execute(counts).fetchone() == (0, 1)


@pytest.mark.parametrize("where", ["sqlite", "postgresql"])
def test_a_restore_that_fails_late_leaves_nothing(where, request, restored, tmp_path):
    on_server = where == "postgresql"
    installation = request.getfixturevalue("server") if on_server else Installation(tmp_path / "a")
    orphans = edited(tmp_path / "orphans.zip", {"rows/designs_project.jsonl": b""})
    assert "do not fit together" in installation.run("restore", orphans).stderr

    folder, key = installation.data_dir, (installation.data_dir / "secret-key").read_text()
    sound = restored.backup
    blocked = folder / [name for name in parts_of(sound) if name.startswith("files/")][-1]
    blocked.mkdir(parents=True)
    assert "Nothing was restored" in installation.run("restore", sound).stderr
    assert not [path for path in folder.glob("files/*/*") if path.is_file()]
    assert (folder / "secret-key").read_text() == key
    blocked.rmdir()
    run(installation, "restore", sound)


def test_a_bad_archive_or_a_used_installation_is_refused(site, data_dir, tmp_path):
    def refusal(path):
        with pytest.raises(CommandError, match="Nothing was restored") as caught:
            call_command("restore", path)
        return str(caught.value)

    bad, content = tmp_path / "bad.zip", STORED.read_bytes()
    assert "No such file" in refusal(bad)
    assert "no backup.json" in refusal(RELEASES[-1] / "project.zip")
    middle = content.index(b"%PDF-")
    flipped = content[:middle] + b"X" + content[middle + 1 :]
    for data, said in [(b"", "not a backup"), (content[:-9], "cut short"), (flipped, "damaged")]:
        bad.write_bytes(data)
        assert said in refusal(bad)

    for name in ("../outside", "files/../../outside", str(tmp_path / "outside"), "https/a.pem"):
        assert "has no place" in refusal(edited(bad, {name: b"x"}))
    assert READINGS in refusal(edited(bad, {READINGS: b""}, relist=False))
    assert READINGS in refusal(edited(bad, {READINGS: None}))
    assert "cannot be read" in refusal(edited(bad, migrations=7))
    assert "later release" in refusal(edited(bad, version=2))
    assert "later release" in refusal(edited(bad, migrations=[["testing", "9999_later"]]))
    assert "its migrations make" in refusal(edited(bad, migrations=[["designs", "0001_initial"]]))
    assert "not empty" in refusal(STORED)
    assert (site.status(), sorted(tmp_path.rglob("*"))) == ("planned", [bad, data_dir])


def test_a_failed_backup_leaves_the_last_one_and_no_other_file_is_replaced(
    site, data_dir, tmp_path, monkeypatch
):
    last, notes = tmp_path / "last.zip", tmp_path / "notes.txt"
    for _twice in range(2):
        call_command("backup", last)
    content = last.read_bytes()
    notes.write_text("Mine")

    def full_disk(_table):
        raise OSError("No space left on device")

    monkeypatch.setattr(rows, "dump", full_disk)
    for target, said in [
        (last, "No space left"),
        (notes, "is not a backup"),
        (data_dir, "is not a backup"),
        (notes / "site.zip", "Not a directory"),
        (tmp_path / "absent" / "site.zip", "No such file"),
    ]:
        with pytest.raises(CommandError, match=f"No backup was written.*{said}"):
            call_command("backup", target)
    assert (last.read_bytes(), notes.read_text()) == (content, "Mine")
    assert sorted(tmp_path.iterdir()) == [data_dir, last, notes]


def test_faulty_files_are_named_and_keys_from_elsewhere_are_left_out(laptop, tmp_path):
    target = tmp_path / "site.zip"
    lost, changed, *_others = laptop.data_dir.glob("files/*/*")
    lost.unlink()
    changed.write_bytes(b"Other")
    (laptop.data_dir / "signing-key.p12").unlink(missing_ok=True)
    (laptop.data_dir / "https").mkdir()
    (laptop.data_dir / "https" / "authority.pem").write_text("A key")
    laptop.env["ANCHORSITE_SECRET_KEY"] = "the operator's own key, which is kept apart from backups"
    done = laptop.run("backup", target)
    assert done.returncode == 3
    assert f"{lost.name} is missing" in done.stdout
    assert f"{changed.name} has changed" in done.stdout
    assert {name.split("/")[0] for name in parts_of(target)} == {"rows", "files", MANIFEST}

    elsewhere = Installation(tmp_path / "elsewhere")
    assert "no site here" in elsewhere.run("backup", target).stderr
    assert "sign in again" in run(elsewhere, "restore", target)
