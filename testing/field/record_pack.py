"""The part of a pack with which anchors' records are filled in and checked."""

import json
from collections import defaultdict
from typing import Any
from uuid import UUID

from django.conf import settings
from django.utils import translation

from anchorsite.web.languages import active_language, in_units
from designs.calc.works import Works
from designs.models import Anchor, WorkFront
from testing.models import Protocol, Record, RecordFile, Standing
from testing.records.actions import frozen_ids
from testing.records.bounds import Bound
from testing.records.checking import AnchorFile, forms_of
from testing.records.forms import FORMS
from testing.records.prefill import carried_over, from_design, stressing_targets

Json = dict[str, Any]


class RecordPack:
    """Reads a whole work front at once. Anchors name what they share by its place in a list."""

    def __init__(self, front: WorkFront) -> None:
        self.front = front
        self.protocol = Protocol.in_force(front.project_id)
        self.frozen = frozen_ids(anchor__work_front=front)
        self.current: dict[UUID, list[Record]] = defaultdict(list)
        self.others: dict[UUID, list[Json]] = defaultdict(list)
        self.files: dict[UUID, list[Json]] = defaultdict(list)
        for record in Record.objects.filter(anchor__work_front=front).prefetch_related("protocol"):
            if record.standing == Standing.CURRENT:
                self.current[record.anchor_id].append(record)
            else:
                outline = {"id": record.pk, "form": record.form}
                aside = record.standing == Standing.CONFLICT
                self.others[record.anchor_id].append(outline | {"set_aside": aside})
        for file in RecordFile.objects.filter(anchor__work_front=front):
            self.files[file.anchor_id].append({"id": file.pk, "form": file.form})
        self.bounds: list[list[Bound]] = []
        self.designed: list[Json] = []
        self._places: dict[str, int] = {}
        self._stressing: dict[tuple[int, float | None], Json] = {}

    def of(self, anchor: Anchor) -> Json:
        works = anchor.anchor_type.works()
        designed = from_design(works) | self._targets(anchor)
        return {
            "frozen": anchor.pk in self.frozen,
            **({"offered": offered} if len(offered := forms_of(anchor)) < len(FORMS) else {}),
            "designed": self._place(self.designed, designed, json.dumps(designed)),
            "bounds": {form: self._bounds(anchor, form, works, self.protocol) for form in FORMS},
            "current": [self._version(anchor, works, each) for each in self.current[anchor.pk]],
            "others": self.others[anchor.pk],
            "files": self.files[anchor.pk],
        }

    def _targets(self, anchor: Anchor) -> Json:
        key = anchor.anchor_type_id, anchor.lock_off_load_kn
        if key not in self._stressing:
            self._stressing[key] = stressing_targets(anchor)
        return self._stressing[key]

    def shared(self) -> Json:
        """Call it after `of`. Words go in every language, as that may change with no signal."""
        project_id = self.front.project_id
        return {
            "words": {code: self._words(code) for code, _name in settings.LANGUAGES},
            "designed": self.designed,
            "carried": {
                key: carried_over(form, project_id, self.front.pk) for key, form in FORMS.items()
            },
        }

    def _words(self, code: str) -> Json:
        """Sentences are in the project's units. Limits stay as stored, for the tablet to show."""
        with translation.override(code), in_units(self.front.project.units):
            language = active_language()
            return {
                "forms": [form.to_json(language) for form in FORMS.values()],
                "bounds": [[bound.to_json(language) for bound in each] for each in self.bounds],
            }

    def _version(self, anchor: Anchor, works: Works, record: Record) -> Json:
        """With the bounds that its amendment would be held to."""
        if anchor.pk in self.frozen:
            works = Works(**record.works)
        bounds = self._bounds(anchor, record.form, works, record.protocol or self.protocol)
        kept = {key: getattr(record, key) for key in ("id", "form", "series", "data")}
        return kept | {"bounds": bounds}

    def _bounds(self, anchor: Anchor, form: str, works: Works, protocol: Protocol | None) -> int:
        bounds = AnchorFile(anchor).bounds(form, works, protocol)
        limits = [(bound.id, bound.low, bound.high) for bound in bounds]
        return self._place(self.bounds, bounds, json.dumps(limits))

    def _place(self, listed: list[Any], value: Any, key: str) -> int:
        if key not in self._places:
            self._places[key] = len(listed)
            listed.append(value)
        return self._places[key]
