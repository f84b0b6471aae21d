"""The daily backup's folder and its age. tests/processes has a server that makes one."""

import os
import time
from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command

from anchorsite import tasks
from anchorsite.backup import archive, daily
from anchorsite.backup.write import Written
from anchorsite.jobs.periodic import alone
from tests.site import browser, user

pytestmark = pytest.mark.any_database


@pytest.fixture
def stick(settings, tmp_path, monkeypatch):
    settings.DATA_DIR, settings.BACKUP_DIR = tmp_path / "data", tmp_path / "stick" / "backups"
    settings.BACKUPS_KEPT = 3
    settings.DATA_DIR.mkdir()
    settings.BACKUP_DIR.parent.mkdir()
    monkeypatch.setattr(os, "nice", lambda _by: None)
    monkeypatch.setattr(daily, "write_backup", empty_backup)
    return settings.BACKUP_DIR


def empty_backup(path, faults=()):
    with ZipFile(path, "w") as parts:
        parts.writestr(archive.MANIFEST, "{}")
    return Written(0, list(faults))


def test_only_this_installations_oldest_backups_are_pruned(stick, monkeypatch):
    stick.mkdir()
    today = daily.todays()
    ours = today.name[: -len("2020-01-01.zip")]
    old = [stick / f"{ours}2020-01-0{day}.zip" for day in range(1, 6)]
    others = ["anchorsite-00000000-2019-01-01.zip", f"{ours}2019-01-01 (keep).zip", "site.zip"]
    for path in [*old, *(stick / name for name in others)]:
        empty_backup(path)
    (notes := stick / f"{ours}2019-01-02.zip").write_text("Mine")
    (stick / f"{ours}2020-01-06.zip.abc.part").touch()
    kept = {today, notes, *(stick / name for name in others)}

    with monkeypatch.context() as patch, pytest.raises(CommandError, match="Keep earlier"):
        patch.setattr(daily, "write_backup", lambda path: empty_backup(path, ["a file is missing"]))
        call_command("backup", "--daily")
    assert set(stick.iterdir()) == kept | set(old)
    assert daily.standing().failure == "a file is missing"
    call_command("backup", "--daily")
    assert set(stick.iterdir()) == kept | set(old[-2:])

    monkeypatch.setattr(tasks.subprocess, "run", lambda *_a, **_o: pytest.fail("A second today"))
    tasks.back_up()
    with alone("backup"), pytest.raises(CommandError, match="Another is being written"):
        call_command("backup", "--daily")


def test_administrators_see_its_age_and_are_warned_when_it_fails_or_is_old(
    site, stick, settings, monkeypatch
):
    administrator = browser(user("administrator", is_superuser=True))

    def shown(words):
        page = administrator.get("/").text.replace("\xa0", " ")
        assert words in page
        return "warning" if "notice warning" in page else "quiet"

    assert shown("No daily backup has been made yet.") == "quiet"
    call_command("backup", "--daily")
    assert shown("Last daily backup: 0 minutes ago.") == "quiet"
    assert "daily backup" not in browser(site.supervisor).get("/").text

    monkeypatch.setattr(daily, "SPARE_BYTES", 2**60)
    for folder, cause in [(stick, "MB free"), (stick / "unplugged" / "backups", "No such file")]:
        settings.BACKUP_DIR = folder
        with pytest.raises(CommandError, match=cause):
            call_command("backup", "--daily")
        assert shown(cause) == "warning"
    monkeypatch.setattr(daily, "SPARE_BYTES", 0)
    settings.BACKUP_DIR = None
    call_command("backup", "--daily")
    assert shown("would be lost with it") == "quiet"
    os.utime(settings.DATA_DIR / "backup-made", (time.time() - 3 * 86400,) * 2)
    assert shown("3 days ago") == "warning"
