import pytest

from testing.methods.sampling import Sampling

NAILS = Sampling(5)
GROWING = Sampling(5, least=5, percent_after_failure=(30, 100), more_per_failure=0)


@pytest.mark.parametrize(
    ("rule", "lot", "failures", "due"),
    [
        (NAILS, 0, 0, 0),
        (NAILS, 1, 0, 1),
        (NAILS, 60, 0, 3),
        (NAILS, 61, 0, 4),
        (NAILS, 60, 1, 5),
        (NAILS, 60, 2, 7),
        (NAILS, 2, 1, 2),
        (GROWING, 3, 0, 3),
        (GROWING, 100, 0, 5),
        (GROWING, 101, 0, 6),
        (GROWING, 100, 1, 30),
        (GROWING, 10, 1, 6),
        (GROWING, 100, 2, 100),
        (GROWING, 100, 3, 100),
        (Sampling(1.1), 1000, 0, 11),
    ],
)
def test_how_many_of_a_lot_are_due(rule, lot, failures, due):
    assert rule.due(lot, failures) == due
