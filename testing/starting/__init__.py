"""From nothing to a first verdict, and what a project then still lacks."""
