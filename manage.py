#!/usr/bin/env python
"""The `anchorsite` command, from a checkout."""

from anchorsite.cli import main

if __name__ == "__main__":
    main()
