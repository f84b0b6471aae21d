"""Time and peak memory of certificates and dossiers, on simulated data.

Run as `.venv/bin/python benchmarks/documents.py [ANCHORS]`, on Linux. Each case has a process of
its own. The baseline is Typst printing three pages of plain text as PDF/A.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import django

SITE_URL = "https://anchors.example"
BASELINE = "#for _ in range(3) { lorem(450); pagebreak(weak: true) }"


def build(count: int) -> None:
    """Each anchor has both records and an issued certificate. A tenth are in a front apart."""
    from django.core.management import call_command
    from django.db import transaction

    from designs.models import Anchor, Role, WorkFront
    from testing.demo.project import FEWEST_ANCHORS, Builder, Story
    from tests.site import user

    call_command("migrate", verbosity=0)
    builder = Builder({role: user(role) for role in Role.values})
    with transaction.atomic():
        project = builder.build(FEWEST_ANCHORS)
        model = project.anchors.get(name="A-1")
        project.anchors.update(removed=True)
        parts = {"ground_zone": model.ground_zone, "anchor_type": model.anchor_type}
        for name, share in (("East", 0.1), ("West", 0.9)):
            front = builder._part(WorkFront, name=name)
            names = [f"{name[0]}{n + 1}" for n in range(round(share * count))]
            builder._anchors(names, work_front=front, installed_on=model.installed_on, **parts)
        for anchor in Anchor.objects.filter(removed=False):
            builder._tell(anchor, Story(ground=builder._usual_ground()))


def timed(work: Callable[[], object]) -> tuple[float, float]:
    start, start_cpu = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - start, time.process_time() - start_cpu


def show(name: str, runs: list[tuple[float, float]], more: str = "") -> None:
    from reports.documents.typeset import compile_source

    seconds, cpu = (median(column) for column in zip(*runs, strict=True))
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    # A new word each time, as Typst remembers what it has laid out.
    sources = [f"{time.time_ns()}{n} {BASELINE}" for n in range(9)]
    baseline = median(timed(partial(compile_source, s, {}, timestamp=0))[0] for s in sources)
    print(
        f"{name:<28}{seconds:7.3f} s {cpu:7.3f} s of CPU  peak {peak_mb:4.0f} MB"
        f"  baseline {baseline:.3f} s  load {os.getloadavg()[0]:.1f}  {more}",
        flush=True,
    )


def issuing_times() -> list[tuple[float, float]]:
    from anchorsite.signing.key import signing_key
    from reports.documents.certificate import sealed_certificate
    from reports.documents.printing import print_pdf
    from reports.documents.signature import signed
    from testing.models import Seal

    seals = Seal.objects.filter(decision__load_test__anchor__removed=False)[:21]
    # A server has loaded its addresses before its first certificate.
    seals[0].get_absolute_url()

    def issue(seal: Seal) -> None:
        signed(print_pdf(seal.project, partial(sealed_certificate, seal, SITE_URL)), signing_key())

    return [timed(partial(issue, seal)) for seal in seals]


def certificates(_count: int) -> None:
    from reports.documents.certificate import draft_certificate
    from reports.documents.printing import print_pdf
    from testing.models import LoadTest

    first, *rest = issuing_times()
    show("certificate, first", [first])
    show("certificate, median", rest)
    cycles = LoadTest.objects.get(method="NLT-257", kind="suitability")
    printing = partial(print_pdf, cycles.project, partial(draft_certificate, cycles))
    show("certificate, six cycles", [timed(printing)])


def dossier(count: int) -> None:
    from designs.models import Project
    from reports.models.documents import Dossier
    from reports.tasks import print_dossier
    from tests.site import user

    project = Project.objects.get()
    whole = project.anchors.filter(removed=False).count() == count
    front = None if whole else project.workfronts.get(name="East")
    assert not project.seals.filter(kind="", certificate=None).exists()
    asked = Dossier.objects.create(
        project=project, work_front=front, front_name=str(front or ""), asked_by=user("engineer")
    )
    run = timed(partial(print_dossier, str(asked.pk)))
    asked.refresh_from_db()
    assert asked.state == "ready"
    more = f"{asked.page_count} pages, {asked.size_bytes / 2**20:.0f} MB"
    show(f"dossier, {count} anchors", [run], more)
    one = median(seconds for seconds, _cpu in issuing_times()[1:])
    print(f"{'':<28}as long as {run[0] / one:.0f} certificates of {one:.3f} s", flush=True)


def main() -> None:
    if len(sys.argv) == 3:
        django.setup()
        {each.__name__: each for each in (build, certificates, dossier)}[sys.argv[1]](
            int(sys.argv[2])
        )
        return
    count = int(sys.argv[1]) if len(sys.argv) == 2 else 500
    cases = [("build", count), ("certificates", 0), ("dossier", count // 10), ("dossier", count)]
    with tempfile.TemporaryDirectory() as folder:
        own = {
            "ANCHORSITE_DATA_DIR": folder,
            "ANCHORSITE_URL": SITE_URL,
            "DJANGO_SETTINGS_MODULE": "anchorsite.settings",
            "PYTHONPATH": str(Path(__file__).resolve().parent.parent),
            "DATABASE_URL": "",
            "CELERY_BROKER_URL": "",
        }
        for name, size in cases:
            subprocess.run(
                [sys.executable, __file__, name, str(size)], env=os.environ | own, check=True
            )


if __name__ == "__main__":
    main()
