"""The server's side of the tablet app in static/field. docs/tablet.md describes both."""
