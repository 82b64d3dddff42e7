"""`python -m vi_lab`, the same as the `vi-lab` command."""

import sys

from vi_lab.cli import main

if __name__ == "__main__":
    sys.exit(main())
