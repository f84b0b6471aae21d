"""Design calculations, anchor types' sheets and the Law 4580 file."""

from django.core.files.uploadedfile import SimpleUploadedFile

from designs.calc.catalogue import CALCULATIONS
from designs.calc.cpic import LAW_4580
from reports.calculations.actions import save_sheet
from reports.models.calculations import SavedSheet
from tests.routes import MEMBERS, RECORDERS, USERS, Route, form

INPUTS = CALCULATIONS["lock-off"].example
SAVE = {**INPUTS, "sheet_name": "Another", "save": ""}


def populate(world):
    sheet = SavedSheet(project=world.site.project, calculation="lock-off")
    save_sheet(world.site.engineer, sheet, "SECRET sheet", INPUTS)
    world.type.nominal_load_kn = 450
    world.type.save()
    return {"calculation_id": "lock-off", "sheet_id": sheet.pk}


def filing(_world):
    file = SimpleUploadedFile("a.pdf", b"%PDF-")
    return {
        "item": LAW_4580[0][0],
        "issued_by": "Designer",
        "issued_on": "2025-01-01",
        "file": file,
    }


ROUTES = {
    "calculations": form(MEMBERS, stores=False),
    "calculation": Route(MEMBERS, RECORDERS, SAVE),
    "saved-sheet": Route(MEMBERS, RECORDERS, SAVE),
    "remove-sheet": form(RECORDERS),
    "type-sheet": Route(MEMBERS, RECORDERS, INPUTS, on="type"),
    "law-4580": Route(MEMBERS, RECORDERS, filing),
    "api-calculations": Route(USERS),
    "api-calculate": Route(post=USERS, body=INPUTS, stores=False),
}
