"""Seals on decisions, chained within a project. docs/seals.md says what they prove."""
