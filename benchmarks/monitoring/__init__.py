"""Monitoring: how often an alarm is wrong or late, and how fast series are stored and drawn."""
