"""One archive of a whole installation, for either database. docs/backup.md gives its format."""


class BackupError(Exception):
    """Its message is for the operator."""
