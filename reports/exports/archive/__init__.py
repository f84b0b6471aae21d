"""A project's whole data as one ZIP, out and in."""
