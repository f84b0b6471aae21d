"""The REST routes of load tests and acceptance. docs/rest.md is their guide."""
