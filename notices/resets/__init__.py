"""A link by which a user replaces a forgotten password."""
