"""What is drawn from the record."""
