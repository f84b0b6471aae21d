"""docs/openapi.yaml is the schema that the code gives, and the schema tells the truth."""

import pytest
import yaml
from django.conf import settings
from django.core.management import call_command

from designs.calc.anchor import AnchorData
from testing.methods.sheet import Investigation, Reading, Sheet
from testing.protocol.fields import COUNTS
from tests.site import Api
from tests.test_permissions import url_table

COUNT = next(iter(COUNTS))
REMAKE = "anchorsite spectacular --file docs/openapi.yaml"


@pytest.fixture(scope="module")
def schema(tmp_path_factory):
    path = tmp_path_factory.mktemp("schema") / "openapi.yaml"
    call_command("spectacular", "--fail-on-warn", "--file", path)
    return yaml.safe_load(path.read_bytes())


def test_the_committed_schema_is_up_to_date(schema):
    committed = yaml.safe_load((settings.ASSETS_DIR / "docs/openapi.yaml").read_bytes())
    assert committed == schema, f"The schema has changed. Remake it with `{REMAKE}`."


def test_it_has_every_route_but_the_tablets_own_and_itself(schema):
    names = [name for name, _parameters in url_table() if name.startswith("api-")]
    left_out = ("api-field", "api-schema", "api-docs")
    assert len(schema["paths"]) == sum(not name.startswith(left_out) for name in names)


def test_every_json_body_is_read_strictly(schema):
    """Or 0 would pass for false, and a mistyped key for none."""
    named = {
        content["schema"].get("$ref", "").rpartition("/")[2]
        for operations in schema["paths"].values()
        for operation in operations.values()
        for kind, content in operation.get("requestBody", {}).get("content", {}).items()
        if kind == "application/json"
    } - {""}
    bodies = schema["components"]["schemas"]
    assert len(named) > 10
    assert [name for name in named if bodies[name].get("additionalProperties") is not False] == []


def test_every_operation_tells_of_the_limits(schema):
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            responses = operation["responses"]
            assert "Retry-After" in responses["429"]["headers"], path
            assert ("413" in responses) == (method == "post"), path
            assert all(response["description"] for response in responses.values()), path


@pytest.mark.parametrize(
    ("name", "read_as"),
    [
        ("Sheet", Sheet),
        ("SheetAnchor", AnchorData),
        ("SheetInvestigation", Investigation),
        ("SheetReading", Reading),
    ],
)
def test_the_sheet_has_the_keys_that_the_judge_reads(schema, name, read_as):
    described = schema["components"]["schemas"][f"{name}Request"]
    assert set(described["properties"]) == set(read_as._fields)
    assert described["additionalProperties"] is False


@pytest.mark.parametrize(
    ("path", "body", "named"),
    [
        ("draft", {"drawing_file": {}}, ["drawing_file.name", "drawing_file.base64"]),
        ("draft", {"drawing_file": {"nome": "a"}}, ["drawing_file.nome"]),
        ("draft", {"drawing_file": 7}, ["drawing_file"]),
        ("draft", {COUNT: "7"}, [COUNT]),
        ("draft", {"witnessed_kinds": ["acceptance", None]}, ["witnessed_kinds[1]"]),
        ("1/approve", {"fingerprint": "a", "acknowledged": "yes"}, ["acknowledged"]),
    ],
)
def test_a_body_that_breaks_the_schema_is_refused_by_its_path(site, path, body, named):
    assert Api(site.engineer).post("projects/WALL/protocols/draft/").status_code == 200
    error = Api(site.supervisor).post(f"projects/WALL/protocols/{path}/", body).json()
    assert list(error["fields"]) == named
    assert all(isinstance(reasons, list) for reasons in error["fields"].values())
