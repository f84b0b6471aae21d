"""What leaves as a file: tables, and a whole project. See docs/exports.md."""
