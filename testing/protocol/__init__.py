"""The protocol of Guide §4.8: its versions, its content and its counts."""
