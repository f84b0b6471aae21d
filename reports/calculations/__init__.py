"""The pages, routes and print of every design calculation, derived from its declaration."""
