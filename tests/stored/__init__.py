"""Stored data of a simulated site, which every later release must open. A folder for each release.

`python -m tests.stored.make` writes this release's folder. Never remake a released one.
"""

from pathlib import Path

FOLDER = Path(__file__).parent
RELEASES = sorted(path.parent for path in FOLDER.glob("*/backup.zip"))
