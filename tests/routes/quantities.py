from tests.routes import MEMBERS, SUPERVISORS, Route, form

ROUTES = {
    "quantities": Route(MEMBERS),
    "unit-prices": form(SUPERVISORS, {"suitability": "900"}),
    "api-quantities": Route(MEMBERS, by_query=True),
}
