"""Every change to a project: one function each, in one transaction."""
