"""`EMAIL_URL` on a real server, which was restored from a backup with messages in its outbox."""

import re
import sqlite3
from contextlib import closing
from urllib.parse import urlencode

from tests.notices.servers import MailServer
from tests.processes.client import fetch
from tests.servers import Installation, Web, wait_for

UNSENT = """
from anchorsite.models import User
from designs.models import Project
from notices.models import Letter
user = User.objects.create_user("engineer", "engineer@example.com", "a password")
Letter.objects.create(topic="reset", about="es", user=user)
webhook = Project.objects.create(code="WALL").webhooks.create(owner=user, secret="kept")
webhook.deliveries.create(body={})
"""
STATES = """
SELECT secret, due_at, failure FROM notices_delivery, notices_webhook
UNION ALL SELECT topic, due_at, failure FROM notices_letter
"""


def test_a_restored_site_replays_nothing_and_mails_links_to_where_it_is_served(tmp_path):
    old, backup, smtp = Installation(tmp_path / "old"), tmp_path / "backup.zip", MailServer()
    old.do("migrate")
    old.do("shell", "-c", UNSENT)
    old.do("backup", str(backup))
    new = Installation(tmp_path / "new", EMAIL_URL=f"smtp://127.0.0.1:{smtp.port}")
    new.do("restore", str(backup))
    with closing(sqlite3.connect(new.data_dir / "anchorsite.sqlite3")) as database:
        states = database.execute(STATES).fetchall()
    assert states == [("kept", None, "restored"), ("reset", None, "restored")]

    smtp.start()
    with Web(new) as web:
        headers = {
            "Host": "localhost:1",
            "Cookie": f"csrftoken={'a' * 32}",
            "Content-Type": "application/x-www-form-urlencoded",
        }
        form = urlencode({"who": "engineer", "csrfmiddlewaretoken": "a" * 32})
        assert fetch(web, "/password/forgotten/", "POST", form, headers).status == 302
        (mail,) = wait_for(lambda: smtp.mails, "the mail")
        path = re.search(rf"^{web.url}(\S+)", mail.get_content(), re.MULTILINE)[1]
        assert "New password for engineer" in fetch(web, path).body
    smtp.stop()


def test_a_wrong_mail_address_is_refused_without_showing_its_password(tmp_path):
    done = Installation(tmp_path, EMAIL_URL="smtp://me:hush/hush@127.0.0.1").run("check")
    assert (done.returncode, "hush" in done.stderr) == (1, False)
    assert "percent-encoded" in done.stderr
