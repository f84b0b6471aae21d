"""Schemathesis against the REST schema, on a demo of its own on loopback.

Install `schemathesis` anywhere on PATH, and run `python -m benchmarks.conformance`. Other
arguments go to `schemathesis run`.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.site import UNLIMITED, Client, make_demo
from tests.servers import Installation, Web

OPTIONS = [
    *("--seed=257", "--max-examples=20", "--max-redirects=0", "--generation-database=none"),
    *("--continue-on-failure", "--no-shrink", "--suppress-health-check=all"),
    # The server would later call whatever address it was given.
    "--exclude-path-regex=webhooks",
    # A schema cannot say that a name must exist, or that one figure must exceed another.
    "--exclude-checks=positive_data_acceptance",
]
# A bad reading is answered by its outcome, under 200. An empty part of a form is an absent one.
CONFIGURATION = """
[[operations]]
include-name-regex = "POST .*/(readings|loads|files)/"
checks.negative_data_rejection.enabled = false

[[operations]]
include-name-regex = "POST .*/review/"
parameters.test_id = "{submitted_id}"

[parameters]
"""


def known_ids(client: Client) -> dict[str, Any]:
    """So that requests get past the look-up."""

    def first(path: str) -> Any:
        return client.ask(f"/api/v1/{path}project=DEMO").json()["results"][0]

    anchor_id = first("acceptance/?status=accepted&")["anchor_id"]
    return {
        "code": "DEMO",
        "project": "DEMO",
        "protocol_version": 1,
        "anchor_id": anchor_id,
        "record_id": client.ask(f"/api/v1/anchors/{anchor_id}/").json()["records"][0]["id"],
        "test_id": first("load-tests/?state=open&")["id"],
        "nonconformity_id": first("nonconformities/?")["id"],
        "submitted_id": first("load-tests/?state=submitted&")["id"],
        "calculation_id": first("calculations/?")["id"],
    }


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        installation = Installation(folder / "data", **UNLIMITED)
        make_demo(installation, 24)
        token = installation.token("supervisor")
        with Web(installation) as web:
            ids = known_ids(Client(web, token))
            lines = "\n".join(f"{key} = {json.dumps(value)}" for key, value in ids.items())
            (folder / "schemathesis.toml").write_text(CONFIGURATION.format(**ids) + lines)
            address, header = f"{web.url}/api/v1/schema/", f"Authorization: Bearer {token}"
            command = ["schemathesis", "run", address, "-H", header, *OPTIONS, *sys.argv[1:]]
            status = subprocess.run(command, cwd=folder, check=False).returncode
            print(web.output)
    return status


if __name__ == "__main__":
    sys.exit(main())
