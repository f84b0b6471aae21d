"""A link by which someone joins a project."""
