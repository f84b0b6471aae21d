from tests.settings import *  # noqa: F403
from tests.settings import DATA_DIR

ALLOWED_HOSTS = ["testserver"]
# The product's own, so that the stored passwords open a real server.
del PASSWORD_HASHERS  # noqa: F821
# The backup carries it, so it says what it is.
SECRET_KEY = "the-secret-key-of-a-simulated-site-and-for-tests-only"
(DATA_DIR / "secret-key").write_text(SECRET_KEY)
