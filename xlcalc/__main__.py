"""The ``xlcalc`` command, and ``python -m xlcalc``."""

import gc

from xlcalc._process import tune_memory


def run() -> None:
    """Run the command line in a process of its own."""
    tune_memory()
    from xlcalc.cli.app import main

    try:
        main()
    finally:
        gc.freeze()  # nothing needs collecting at the exit


if __name__ == "__main__":
    run()
