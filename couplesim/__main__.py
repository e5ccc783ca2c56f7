"""``python -m couplesim``."""

import sys

from couplesim.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
