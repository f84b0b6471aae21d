"""Each change of status reaches a receiver that the test starts, signed."""

import socket
import ssl
from threading import Thread

import pytest
import standardwebhooks
from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from anchorsite.https.authority import open_authority
from designs.actions.anchors import change_anchor, replace_with_new
from designs.actions.projects import set_role
from notices.models import Delivery, Failure, Webhook
from notices.outbox import forget_old_messages
from notices.webhooks import posting
from notices.webhooks.actions import MOST_WEBHOOKS, add_webhook, try_webhook
from notices.webhooks.addresses import host_of, may_connect
from tests.anchorsite.pages import Page, refused, save, send, visit
from tests.notices.servers import Receiver
from tests.site import Api, Site, browser
from tests.testing.doubts import acts
from tests.testing.imports.test_whole_job import TESTS, table, whole

pytestmark = pytest.mark.any_database
ROUTE = "projects/WALL/webhooks/"


def heard(receiver, secret):
    """What the reference library finds in each message, once it has checked the signature."""
    reader = standardwebhooks.Webhook(secret)
    return [reader.verify(posted.body, posted.headers) for posted in receiver.posts]


def changes(receiver, webhook):
    rows = (message["data"] for message in heard(receiver, webhook.secret))
    return [(row["anchor"], row["status"]) for row in rows]


def hook(site, receiver):
    return add_webhook(site.supervisor, site.project, receiver.url)


def install(site, anchor=None):
    change_anchor(site.engineer, anchor or site.anchor, {"installed_on": timezone.localdate()})


@pytest.mark.each_database
def test_an_anchors_whole_life_is_told_in_order_and_signed(site, receiver):
    api = Api(site.supervisor)
    answer = api.post(ROUTE, {"url": f"{receiver.url}/ñ?key=1"})
    made = answer.json()
    secret = made.pop("secret")
    assert answer.status_code == 201
    assert api.get(ROUTE).json() == {"next": None, "results": [made]}

    install(site)
    install(Site("OTHER"))
    test = acts.accepted(site)
    accepted = acts.row(site, site.anchor.pk)
    acts.change(site, site.type, lock_off_load_kn=520)
    acts.answer(site, "withdraw")
    site.decide(site.submitted(), "reject")
    replace_with_new(site.supervisor, site.anchor, "A-1 bis")

    messages = heard(receiver, secret)
    rows = [message["data"] for message in messages]
    life = [
        *("planned", "installed", "in_test", "awaiting_review", "accepted", "awaiting_review"),
        *("in_test", "awaiting_review", "rejected", "replaced"),
    ]
    assert [row["previous_status"] for row in rows[1:]] == [row["status"] for row in rows[:-1]]
    assert [rows[0]["previous_status"], *(row["status"] for row in rows)] == life
    assert rows[3] == {key: accepted.get(key, "awaiting_review") for key in rows[3]}
    assert (rows[3]["load_test_id"], rows[3]["verdict"]) == (str(test.pk), "pass")
    assert "520" in rows[4]["doubts"][0]["message"]
    assert {message["type"] for message in messages} == {"anchor.status_changed"}
    assert {posted.path for posted in receiver.posts} == {"/anchors/%C3%B1?key=1"}
    with pytest.raises(standardwebhooks.WebhookVerificationError):
        heard(receiver, hook(site, receiver).secret)


def test_an_import_is_told_and_a_change_that_is_rolled_back_is_not(site, receiver):
    webhook = hook(site, receiver)
    with transaction.atomic():
        install(site)
        assert Delivery.objects.count() == 1
        transaction.set_rollback(True)
    site.add_anchor("A-2")
    whole(site, table({name: TESTS[name] for name in ("A-1", "A-2")})).save()
    assert sorted(changes(receiver, webhook)) == [(name, site.status()) for name in ("A-1", "A-2")]


@pytest.mark.each_database
def test_what_a_receiver_missed_comes_later_in_order(site, receiver_down, later):
    webhook = hook(site, receiver_down)
    acts.accepted(site)
    client = browser(site.supervisor)
    assert "did not answer" in visit(client, "webhook", "WALL", webhook.pk).text
    assert Api(site.supervisor).get(ROUTE).json()["results"][0]["waiting"] == 3

    receiver = receiver_down.start()
    later(seconds=15)
    life = ["in_test", "awaiting_review", "accepted"]
    assert changes(receiver, webhook) == [("A-1", status) for status in life]
    log = visit(client, "webhook", "WALL", webhook.pk).text
    assert (log.count("✓ Sent"), log.count("Attempts: 2")) == (3, 1)
    later(hours=1)
    assert len(receiver.posts) == 3


@pytest.mark.each_database
def test_a_refused_message_holds_up_only_its_own_anchor_and_is_given_up(site, receiver, later):
    webhook, other = hook(site, receiver), site.add_anchor("A-2")
    receiver.answer = lambda posted: 500 if b'"status": "installed"' in posted.body else 200
    install(site)
    site.start()
    site.start(other)
    assert changes(receiver, webhook) == [("A-1", "installed"), ("A-2", "in_test")]
    later(days=6)
    later(minutes=14)
    assert len(receiver.posts) == 3
    assert receiver.posts[0].headers["webhook-id"] == receiver.posts[2].headers["webhook-id"]

    later(days=1)
    refused_one, following, _other = Delivery.objects.order_by("pk")
    assert (refused_one.due_at, refused_one.sent_at, refused_one.answer) == (None, None, 500)
    assert following.sent_at
    forget_old_messages()
    assert Delivery.objects.count() == 3
    later(days=24)
    forget_old_messages()
    assert not Delivery.objects.exists()


def test_a_receiver_that_hangs_delays_no_decision(site, receiver, senders_in_threads):
    webhook = hook(site, receiver)
    receiver.gate.open.clear()
    install(site)
    assert receiver.gate.reached.wait(20)
    acts.accepted(site)
    assert (site.status(), len(receiver.posts)) == ("accepted", 1)
    receiver.gate.open.set()
    senders_in_threads()
    assert changes(receiver, webhook)[3:] == [("A-1", "accepted")]


def test_an_answer_that_never_ends_is_cut_off(settings, monkeypatch):
    settings.PRIVATE_WEBHOOKS = True
    cut = []

    class Deadline:
        """It falls when the receiver says so."""

        def __init__(self, _seconds, hang_up, arguments):
            cut.append(lambda: hang_up(*arguments))

        start = cancel = lambda _self: None

    def begin_to_answer():
        with server.accept()[0] as line:
            line.recv(1000)
            line.sendall(b"HTTP/1")
            cut[0]()
            while line.recv(1000):
                pass

    monkeypatch.setattr(posting, "Timer", Deadline)
    monkeypatch.setattr(posting, "ANSWER_S", None)
    with socket.create_server(("127.0.0.1", 0)) as server:
        Thread(target=begin_to_answer, daemon=True).start()
        with pytest.raises(posting.UnreachableError):
            posting.post(f"http://127.0.0.1:{server.getsockname()[1]}", b"{}", {})


def test_a_redirect_is_not_followed(site, receiver):
    receiver.answer = lambda _posted: 307
    try_webhook(site.supervisor, hook(site, receiver))
    assert [posted.path for posted in receiver.posts] == ["/anchors"]
    delivery = Delivery.objects.get()
    assert (delivery.failure, delivery.answer, delivery.sent_at) == (Failure.REDIRECT, 307, None)


def test_the_address_that_a_name_stands_for_is_checked_at_each_delivery(site, receiver, settings):
    settings.PRIVATE_WEBHOOKS = False
    # No address by its looks, but the resolver reads it as 127.0.0.1.
    webhook = add_webhook(site.supervisor, site.project, f"http://2130706433:{receiver.port}/")
    install(site)
    assert (receiver.posts, Delivery.objects.get().failure) == ([], Failure.PRIVATE)
    settings.PRIVATE_WEBHOOKS = True
    try_webhook(site.supervisor, webhook)
    kinds = [message["type"] for message in heard(receiver, webhook.secret)]
    assert kinds == ["anchor.status_changed", "webhook.test"]


def test_https_needs_a_certificate_that_is_trusted_and_for_that_host(
    tmp_path, settings, monkeypatch
):
    settings.PRIVATE_WEBHOOKS = True
    authority, tls = open_authority(tmp_path), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(authority.issue(["127.0.0.1"], tmp_path / "receiver.pem"))
    receiver = Receiver(tls).start()

    def outcome(host):
        try:
            return posting.post(f"https://{host}:{receiver.port}/", b"{}", {})
        except posting.UnreachableError as error:
            return error.failure

    untrusted = outcome("127.0.0.1")
    monkeypatch.setattr(posting, "_tls", lambda: ssl.create_default_context(cadata=authority.der))
    trusted = outcome("127.0.0.1"), outcome("2130706433")
    receiver.stop()
    assert (untrusted, *trusted, len(receiver.posts)) == (Failure.TLS, 204, Failure.TLS, 1)


def test_which_addresses_may_be_connected_to():
    public = ["93.184.216.34", "2606:2800:220:1::1", "::ffff:93.184.216.34", "64:ff9b::5db8:d822"]
    private = [
        *("127.0.0.1", "10.0.0.1", "172.31.0.1", "192.168.1.1", "100.64.0.1", "198.18.0.1"),
        *("::1", "fd00::1", "fec0::1", "::ffff:10.0.0.1", "::10.0.0.1", "2002:a00:1::"),
        *("64:ff9b::a00:1", "64:ff9b:1::a00:1"),
    ]
    never = ["169.254.1.1", "::ffff:169.254.1.1", "fe80::1%1", "0.0.0.0", "::", "224.0.0.1"]
    for allowed, reached in ((False, public), (True, public + private)):
        found = [a for a in public + private + never if may_connect(a, private_allowed=allowed)]
        assert found == reached


def test_an_address_that_cannot_work_is_refused_with_its_cause():
    causes = {
        "whole address": [
            *("example.com/in", "ftp://example.com", "https://", "https://a..b/", "http://[::1"),
            *("https://example.com:99999", "https://example.com:0", "https://example.com/a b"),
            "https://example.com/\r\nX:1",
        ],
        "user and password": ["https://me:secret@example.com/"],
        "private address": ["http://localhost:8000/", "http://10.0.0.1/", "http://[::1]/"],
        "of this kind": ["http://0.0.0.0/"],
    }
    for cause, urls in causes.items():
        for url in urls:
            with pytest.raises(ValidationError, match=cause):
                host_of(url)
    assert host_of("https://Dirección.example:8443/a?b=c") == "dirección.example"


def test_the_pages_show_the_secret_once_and_the_history_never_the_path(site, receiver):
    client = browser(site.supervisor)
    assert "whole address" in refused(client, "webhooks", "WALL", url="nowhere").errors["url"]
    assert "url" in Api(site.supervisor).post(ROUTE, {"url": "nowhere"}).text
    shown = Page(send(client, "webhooks", "WALL", url=f"{receiver.url}/its-key")).text
    webhook = Webhook.objects.get()
    assert webhook.secret in shown
    assert webhook.secret not in visit(client, "webhooks", "WALL").text
    history = visit(browser(site.viewer), "project-history", "WALL").text
    assert "Webhook added 127.0.0.1" in history
    assert "its-key" not in history

    for _more in range(MOST_WEBHOOKS - 1):
        hook(site, receiver)
    assert Api(site.supervisor).post(ROUTE, {"url": receiver.url}).status_code == 409
    assert "its-key" not in save(client, "remove-webhook", "WALL", webhook.pk).text


def test_a_webhook_stops_when_its_owner_leaves_until_another_takes_it_over(site, receiver):
    webhook = hook(site, receiver)
    set_role(site.second_supervisor, site.project, site.supervisor, None)
    install(site)
    client = browser(site.second_supervisor)
    assert "no longer supervises" in visit(client, "webhook", "WALL", webhook.pk).text
    assert not receiver.posts
    client.post(reverse("take-over-webhook", args=["WALL", webhook.pk]))
    assert changes(receiver, webhook) == [("A-1", "installed")]
