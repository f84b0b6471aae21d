"""A method that a project defines for itself, as data."""
