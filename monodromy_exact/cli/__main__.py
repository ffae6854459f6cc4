"""`python -m monodromy_exact.cli`, the same as `monodromy-exact`."""

import sys

from monodromy_exact.cli import main

if __name__ == "__main__":
    sys.exit(main())
