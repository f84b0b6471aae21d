"""Load tests: their readings, evaluations and decisions."""
