from anchorsite.fields import *  # noqa: F403
