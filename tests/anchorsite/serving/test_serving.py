"""What bounds the time and room that a client can take. tests/processes has the real sockets."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from io import BytesIO

import pytest
from django.test import Client, RequestFactory

from anchorsite.serving import uploads
from anchorsite.serving.answers import Answer
from anchorsite.web.bodies import CutOffError
from anchorsite.web.views import bad_request


def run(work):
    """Elsewhere, as a browser's driver may have a loop running in this thread."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, work).result()


async def silence(*_message):
    await asyncio.Event().wait()


def taken(size_bytes):
    async def receive():
        return {"type": "http.request", "body": bytes(size_bytes)}

    run((upload := uploads.Upload(receive, expected=True)).take(size_bytes))
    return closing(upload)


def test_a_client_that_stays_silent_is_let_go(settings):
    settings.UPLOAD_SILENCE_S = settings.DOWNLOAD_SILENCE_S = 0
    with closing(uploads.Upload(silence, expected=True)) as upload:
        run(upload.take(1))
    assert isinstance(upload.fault, CutOffError)

    async def takes_only_the_head(message):
        if "body" in message:
            await silence()

    run(Answer(200, [], content := BytesIO(b"A dossier")).send(takes_only_the_head))
    assert content.closed


def test_uploads_share_a_bounded_room_that_a_reading_does_not_need(monkeypatch):
    large = 2 * uploads.IN_MEMORY_BYTES
    monkeypatch.setattr(uploads, "ALL_ON_DISK_BYTES", 2 * large)
    monkeypatch.setattr(uploads, "MOST_COUNTED_BYTES", large)
    with taken(9 * large) as archive, taken(large) as photo:
        with taken(large) as one_too_many, taken(100) as reading:
            assert (archive.fault, photo.fault, reading.fault) == (None, None, None)
        refusal = bad_request(RequestFactory().post("/api/v1/evaluate/"), one_too_many.fault)
        assert (refusal.status_code, refusal["Retry-After"]) == (503, "5")
    with taken(large) as later:
        assert later.fault is None


@pytest.mark.parametrize("path", ["/api/v1/evaluate/", "/sign-in/"])
def test_chunks_that_another_server_has_not_measured_are_not_taken_as_empty(path):
    answer = Client().generic("POST", path, headers={"Transfer-Encoding": "chunked"})
    assert (answer.status_code, "no Content-Length" in answer.text) == (411, True)
