"""HTTP by hand, for clients that stop half way."""

import json
from contextlib import ExitStack, closing
from http.client import HTTPResponse

from tests.processes.client import Answer
from tests.servers import HOST
from tests.sheets import case
from tests.site import PASSING

LARGE_FILE = "/static/drf_spectacular_sidecar/swagger-ui-dist/swagger-ui-bundle.js"
EVALUATE = "/api/v1/evaluate/"


def head_of(method, path, headers):
    lines = [f"{name}: {text}" for name, text in ({"Host": HOST} | headers).items()]
    return "\r\n".join([f"{method} {path} HTTP/1.1", *lines, "", ""]).encode()


def in_chunks(content, size=2**15):
    """Without the empty one that ends a body."""
    parts = (content[start : start + size] for start in range(0, len(content), size))
    return b"".join(b"%x\r\n%s\r\n" % (len(part), part) for part in parts)


def answer_on(link):
    with closing(HTTPResponse(link)) as answer:
        answer.begin()
        return Answer(answer.status, answer.read().decode())


def assert_unhindered_by_stalls(connect, signed_in):
    """There are more of each kind than there are threads. Each must then be able to finish."""
    headers = signed_in | {"Content-Type": "application/json"}
    small = json.dumps(case(PASSING)).encode()
    large = small.ljust(2**17)
    uploads = [
        head_of("POST", EVALUATE, headers | {"Content-Length": len(small)}) + small,
        head_of("POST", EVALUATE, headers | {"Content-Length": len(large)}) + large,
        head_of("POST", EVALUATE, headers | {"Transfer-Encoding": "chunked"})
        + in_chunks(large)
        + b"0\r\n\r\n",
    ]
    # Each asks for more than the system's buffers hold.
    downloads = [head_of("GET", LARGE_FILE, {}) * 5, head_of("GET", "/plotly.js", {}) * 2]
    with ExitStack() as links:

        def begun(sent):
            (link := links.enter_context(connect())).sendall(sent)
            return link

        paused = [begun(sent) for sent in downloads * 10]
        stalled = [(begun(sent[:-9]), sent[-9:]) for sent in uploads * 60]
        assert answer_on(begun(head_of("GET", "/healthz", {}))) == (200, "ok\n")
        for link, rest in stalled[: len(uploads)]:
            for byte in rest:
                link.sendall(bytes([byte]))
            assert json.loads(answer_on(link).body)["verdict"] == "pass"
        for link in paused[: len(downloads)]:
            assert len(answer_on(link).body) > 2**20
