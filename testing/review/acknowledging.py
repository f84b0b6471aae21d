"""The warnings that whoever accepts a test answers one by one: the judge's, then the record's."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from anchorsite.prepared import RowsOf
from anchorsite.web.languages import in_active_language
from testing.models import Decision, Evaluation

decisions_of = RowsOf("test", "load_test", lambda: Decision.objects.select_related("decided_by"))


def keyed(evaluation: Evaluation | None, of_record: Iterable[dict[str, Any]]) -> dict[str, str]:
    """Each message by its id. The second with the same id is `id:2`, and so on."""
    seen: Counter[str] = Counter()
    found = {}
    for warning in (*(evaluation.result["warnings"] if evaluation else ()), *of_record):
        id_ = warning["id"]
        seen[id_] += 1
        found[f"{id_}:{seen[id_]}" if seen[id_] > 1 else id_] = warning["message"]
    return found


def known_at(decision: Decision) -> list[tuple[str, bool]]:
    """Each warning as it read then, and whether it was acknowledged."""
    warnings = keyed(decision.evaluation, in_active_language(decision.record_warnings))
    return [(message, key in decision.acknowledged) for key, message in warnings.items()]
