"""What `serve` puts between the network and Django, so that no thread waits for a client."""

import os

THREADS = min(8, 2 * (os.cpu_count() or 1) + 1)
