"""Projects, their members and their anchors as designed."""
