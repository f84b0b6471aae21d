"""The site record of Guide chapter 4. `fields`, `forms`, `bounds` and `checks` are plain Python."""
