"""What an anchor's load is held to, from its design, its records and the protocol."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from uuid import UUID

from designs.models import Anchor
from testing.models import Protocol, Record
from testing.monitoring.lasting import Basis
from testing.records.checking import AnchorFile
from testing.records.forms import RESIDUAL_LOAD, TENSIONING


def files_of(anchors: Iterable[Anchor], *forms: str) -> list[AnchorFile]:
    """With only their records of stressing, of residual loads and of `forms`, read in one go."""
    files = [AnchorFile(anchor) for anchor in anchors]
    records: dict[UUID, list[Record]] = defaultdict(list)
    wanted = Record.objects.current().filter(form__in=[TENSIONING.key, RESIDUAL_LOAD.key, *forms])
    for record in wanted.filter(anchor__in=[file.anchor.pk for file in files]).defer("works"):
        records[record.anchor_id].append(record)
    for file in files:
        file.records = records[file.anchor.pk]
    return files


def stressed_on(file: AnchorFile) -> date | None:
    """By its tensioning record. Without one, a residual load shows that it was by then."""
    record = file.only(TENSIONING.key)
    day = record and record.data.get("stressed_on")
    day = day or next((each.data["measured_on"] for each in file.of(RESIDUAL_LOAD.key)), None)
    return date.fromisoformat(day) if day else None


def basis_of(file: AnchorFile, protocol: Protocol | None) -> Basis | None:
    """The alarms are those of a typed residual load. With no lock-off load there are none."""
    loads = file.loads(file.anchor.anchor_type.works(), protocol)
    if not loads.lock_off_kn or not loads.alarms_kn:
        return None
    typed = (record.data for record in file.of(RESIDUAL_LOAD.key))
    again = [date.fromisoformat(d["measured_on"]) for d in typed if "retensioned_to_kn" in d]

    def end_s(day: date | None) -> float | None:
        if day is None:
            return None
        zone = file.anchor.project.zone
        return datetime.combine(day + timedelta(days=1), time(), zone).timestamp()

    stressed_s, retensioned_s = end_s(stressed_on(file)), end_s(max(again, default=None))
    return Basis(loads.lock_off_kn, *loads.alarms_kn, stressed_s, retensioned_s)


def basis_today(anchor: Anchor) -> Basis | None:
    return basis_of(files_of([anchor])[0], Protocol.in_force(anchor.project_id))
