"""`python -m cvgen` is the `cvgen` command."""

import sys

from cvgen.cli import main

if __name__ == "__main__":
    sys.exit(main())
