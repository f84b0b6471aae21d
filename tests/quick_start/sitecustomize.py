"""Tests and the processes that they start collect garbage seldom: it was a third of each start."""

import gc

gc.set_threshold(50_000)
