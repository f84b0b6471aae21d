"""What is paid for, by Guide chapter 6. docs/quantities.md gives the rules."""
