import pytest

from tests.site import Site


@pytest.fixture
def site(transactional_db):
    """Transactions really commit, so jobs run as they do in use."""
    return Site()
