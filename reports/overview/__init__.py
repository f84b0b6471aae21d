"""The project at a glance. It only shows what was stored: nothing here judges a test."""
