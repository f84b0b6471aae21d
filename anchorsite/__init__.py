"""Settings, the command, and the parts that every app uses."""
