"""Grout batches: what the laboratory found, and which anchors it bears on."""
