from tests.settings import *  # noqa: F403

ALLOWED_HOSTS = ["testserver"]
# The product's own, so that the stored passwords open a real server.
del PASSWORD_HASHERS  # noqa: F821
