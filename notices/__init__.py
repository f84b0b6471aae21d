"""Telling people and programs what has happened, by mail and by webhook."""
