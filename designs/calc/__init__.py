"""Facts and formulas of anchor design, in plain Python."""
