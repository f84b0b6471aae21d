"""Every change to a load test: one function each, in one transaction."""
