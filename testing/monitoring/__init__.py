"""An anchor in service: its load cell, its alarms, and the checks that fall due."""
