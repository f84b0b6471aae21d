"""Keeps every module path of release 0.1.0 importable. The project's own code uses none of them."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

# Each old path, and the modules that now hold its names.
OLD_NAMES: dict[str, list[str]] = {
    "anchorsite.attempts": ["anchorsite.jobs.attempts"],
    "anchorsite.audit": ["anchorsite.audit.trail"],
    "anchorsite.bulk": ["testing.readings.inserting"],
    "anchorsite.capitals": ["anchorsite.web.uuids"],
    "anchorsite.catalogues": ["anchorsite.plain.catalogues"],
    "anchorsite.checks": ["anchorsite.plain.checks"],
    "anchorsite.compare": ["anchorsite.plain.compare"],
    "anchorsite.data_folder": ["anchorsite.plain.data_folder"],
    "anchorsite.declared": ["anchorsite.web.declared_forms"],
    "anchorsite.errors": ["anchorsite.plain.errors"],
    "anchorsite.fields": ["anchorsite.plain.fields"],
    "anchorsite.forms": ["anchorsite.web.forms"],
    "anchorsite.history": ["anchorsite.audit.history"],
    "anchorsite.inputs": ["anchorsite.plain.inputs"],
    "anchorsite.languages": ["anchorsite.web.languages"],
    "anchorsite.limits": ["anchorsite.web.limits"],
    "anchorsite.logs": ["anchorsite.web.logs"],
    "anchorsite.management.commands.serve": ["anchorsite.serving"],
    "anchorsite.middleware": ["anchorsite.web.middleware"],
    "anchorsite.numbers": ["anchorsite.plain.numbers"],
    "anchorsite.outages": ["anchorsite.jobs.outages"],
    "anchorsite.tables.layout": ["anchorsite.tables.heading"],
    "anchorsite.units": ["anchorsite.plain.units"],
    "anchorsite.views": ["anchorsite.web.views"],
    "anchorsite.wording": ["anchorsite.plain.wording"],
    "designs.forms": ["anchorsite.plain.names", "designs.listing"],
    "designs.views.anchors": ["designs.views.listing"],
    "designs.views.projects": ["designs.status"],
    "reports.documents.choices": ["reports.documents.method"],
    "reports.documents.dossier": ["reports.documents.front_matter"],
    "reports.documents.method": ["anchorsite.old_names"],
    "reports.exports.archive.pack": ["anchorsite.backup.write"],
    "reports.management": [],
    "reports.management.commands": [],
    "reports.overview.elevation": ["reports.overview.retired"],
    "testing.acceptance": ["testing.acceptance.status"],
    "testing.access": ["testing.load_tests.access"],
    "testing.actions": [],
    "testing.actions.equipment": ["testing.equipment.actions"],
    "testing.actions.ground": ["testing.ground.actions"],
    "testing.actions.load_tests": ["testing.load_tests.actions"],
    "testing.actions.notes": ["testing.readings.notes"],
    "testing.actions.readings": ["testing.readings.actions"],
    "testing.actions.review": ["testing.review.actions"],
    "testing.api": [],
    "testing.api.acceptance": ["testing.acceptance.api"],
    "testing.api.equipment": ["testing.equipment.api"],
    "testing.api.evaluate": ["testing.load_tests.evaluate_api"],
    "testing.api.load_tests": ["testing.load_tests.api", "testing.review.api"],
    "testing.api.readings": ["testing.readings.api"],
    "testing.api.shapes": ["testing.load_tests.shapes", "anchorsite.rest.checks"],
    "testing.api.sheet_schema": ["testing.load_tests.sheet_schema"],
    "testing.api.urls": ["testing.api_urls"],
    "testing.attachments": ["testing.attachments.files"],
    "testing.calibration": ["testing.equipment.calibration", "testing.models.equipment"],
    "testing.calibration_table": ["testing.equipment.calibration_table"],
    "testing.context": ["testing.review.navigation"],
    "testing.demo": ["testing.demo.project"],
    "testing.demo_records": ["testing.demo.records"],
    "testing.entry": ["testing.readings.entry"],
    "testing.equipment": ["testing.equipment.frozen"],
    "testing.equipment_forms": ["testing.equipment.forms"],
    "testing.forms": [
        "testing.load_tests.forms",
        "testing.readings.forms",
        "testing.review.forms",
        "testing.ground.forms",
        "anchorsite.web.forms",
    ],
    "testing.ground": ["testing.ground.investigations"],
    "testing.imports.readings": ["testing.imports.time_column"],
    "testing.inputs": ["testing.load_tests.inputs"],
    "testing.methods.creep": ["testing.methods.field_rules", "testing.methods.retired"],
    "testing.methods.creep_index": ["testing.methods.retired"],
    "testing.methods.field_rules": ["testing.methods.limits", "testing.methods.trust.rig"],
    "testing.methods.free_length": ["testing.methods.stretch"],
    "testing.methods.holds": ["testing.methods.retired"],
    "testing.methods.load_loss": ["testing.methods.retired"],
    "testing.methods.procedure": ["testing.methods.trust.returns"],
    "testing.methods.project.specification": [
        "testing.methods.project.fields",
        "testing.methods.project.refusals",
    ],
    "testing.record_warnings": ["testing.load_tests.record_warnings"],
    "testing.sent": ["testing.readings.sent", "testing.equipment.frozen"],
    "testing.simulation": ["testing.demo.simulation"],
    "testing.type_checks": ["testing.ground.type_checks"],
    "testing.views": [],
    "testing.views.anchors": ["testing.acceptance.views", "testing.load_tests.views"],
    "testing.views.attachments": ["testing.attachments.views"],
    "testing.views.common": ["testing.load_tests.pages"],
    "testing.views.equipment": ["testing.equipment.views"],
    "testing.views.ground": ["testing.ground.views"],
    "testing.views.load_tests": ["testing.load_tests.views", "testing.review.views"],
    "testing.views.readings": ["testing.readings.views"],
    "testing.views.review": ["testing.review.views", "testing.review.queue_views"],
    "testing.views.seals": ["testing.seals.views"],
}


def is_fhwa(inputs: dict[str, Any]) -> bool:
    """From `reports.documents.method`, which now asks the method itself."""
    return inputs["method"] == "FHWA-GEC4"


class _OldNames(MetaPathFinder, Loader):
    """A path that moved whole gives its new module. Any other looks for a missing name in turn."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in OLD_NAMES:
            return None
        spec = PathFinder.find_spec(name, path)
        # A folder with only caches left in it is no package.
        if spec is None or spec.loader is None:
            return ModuleSpec(name, self, is_package=not OLD_NAMES[name])
        spec.loader, spec.loader_state = self, spec.loader
        return spec

    def exec_module(self, module: ModuleType) -> None:
        spec, homes = module.__spec__, OLD_NAMES[module.__name__]
        assert spec

        def find(name: str) -> Any:
            # A submodule is for the import system to find, and must not bring Django in with it.
            if not (name.startswith("__") or PathFinder.find_spec(name, folders)):
                for home in map(import_module, homes):
                    if hasattr(home, name):
                        return getattr(home, name)
            raise AttributeError(f"module {spec.name!r} has no attribute {name!r}")

        folders = spec.submodule_search_locations or []
        if spec.loader_state:
            spec.loader = module.__loader__ = spec.loader_state
            spec.loader.exec_module(module)
        elif len(homes) == 1:
            sys.modules[spec.name] = import_module(homes[0])
        vars(module)["__getattr__"] = find


sys.meta_path.insert(0, _OldNames())
