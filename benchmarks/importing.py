"""Time and peak memory of large imports, through the pages, on simulated data.

Run as `.venv/bin/python benchmarks/importing.py`, on Linux. Each size has a process and a data
folder of its own.
"""

import math
import os
import resource
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import django

CASES = [("readings", 10_000), ("readings", 100_000), ("schedule", 20_000)]


def logger_file(rows: int) -> bytes:
    """An acceptance test whose 15 minutes at proof load are logged at an even rate."""
    lines = ["Step,Load (kN),Time (s),Displacement (mm)"]
    lines += ["1,60,0,0", "2,195,0,17.21", "3,330,0,34.83", "4,465,0,52.86"]
    held = rows - 6
    for place in range(1, held + 1):
        minutes = 15 * place / held
        lines.append(f"5,600.0,{60 * minutes:.4f},{71.2 + 0.4 * math.log10(1 + minutes):.2f}")
    return "\n".join([*lines, "6,60,0,3.71", "7,480,0,56.63"]).encode()


def schedule_file(rows: int) -> bytes:
    lines = ["Anchor,Work front,Distance along the wall (m),Level (m)"]
    lines += [f"B-{n},Wall {n // 1000},{n % 1000 * 2.5},{100 - n % 4}" for n in range(rows)]
    return "\n".join(lines).encode()


@contextmanager
def timed(name: str) -> Iterator[None]:
    start, start_cpu = time.perf_counter(), time.process_time()
    yield
    seconds, cpu = time.perf_counter() - start, time.process_time() - start_cpu
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"  {name:<22}{seconds:6.2f} s {cpu:6.2f} s of CPU   peak {peak_mb:4.0f} MB", flush=True)


def measure(subject: str, rows: int) -> None:
    django.setup()
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.core.management import call_command
    from django.urls import reverse

    from testing.models import Import
    from tests.site import Site, browser

    call_command("migrate", verbosity=0)
    site = Site()
    test, client = site.start(), browser(site.engineer)

    def get(address: str) -> Any:
        response = client.get(address)
        assert response.status_code == 200, address
        return response

    def wait_while_busy() -> None:
        while Import.objects.get().busy:
            time.sleep(0.1)

    if subject == "readings":
        address, content = reverse("import-readings", args=[test.pk]), logger_file(rows)
    else:
        address, content = reverse("import-schedule", args=["WALL"]), schedule_file(rows)
    get(address)
    print(f"{subject}, {rows} rows, {len(content) / 2**20:.1f} MB")
    with timed("upload request"):
        address = client.post(address, {"file": SimpleUploadedFile("a.csv", content)})["Location"]
    with timed("preview job"):
        wait_while_busy()
    form = get(address).context["form"]
    typed = {field.name: field.value() for field in form if field.value() is not None}
    with timed("save job"):
        client.post(address, typed | {"save": ""})
        wait_while_busy()
    entry = Import.objects.get()
    assert (entry.stage, entry.preview["en"]["new_count"]) == ("saved", rows), entry.preview["en"]
    if subject == "schedule":
        with timed("anchors page"):
            get(site.project.get_absolute_url())
        return
    with timed("judging"):
        for thread in set(threading.enumerate()) - {threading.current_thread()}:
            thread.join()
    test.refresh_from_db(fields=["evaluation"])
    with timed("test page"):
        get(test.get_absolute_url())
    for name in ("charts", "charts again"):
        with timed(name):
            get(reverse("charts", args=[test.pk, test.evaluation_id]))


def main() -> None:
    if len(sys.argv) == 3:
        from django.test.utils import setup_test_environment

        setup_test_environment()
        measure(sys.argv[1], int(sys.argv[2]))
        return
    for subject, rows in CASES:
        with tempfile.TemporaryDirectory() as folder:
            own = {
                "ANCHORSITE_DATA_DIR": folder,
                "DJANGO_SETTINGS_MODULE": "anchorsite.settings",
                "PYTHONPATH": str(Path(__file__).resolve().parent.parent),
                "DATABASE_URL": "",
                "CELERY_BROKER_URL": "",
            }
            command = [sys.executable, __file__, subject, str(rows)]
            subprocess.run(command, env=os.environ | own, check=True)


if __name__ == "__main__":
    main()
