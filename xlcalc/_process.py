"""Settings for a process that is xlcalc's own: the command, or one of its workers."""

import gc

_LARGE_BLOCK = 16 * 2**20


def tune_memory() -> None:
    """Spend less time on collecting garbage, and on asking the system for memory."""
    gc.set_threshold(50_000)  # importing makes many objects and no garbage
    # glibc keeps free memory up to twice the largest block that has been freed. Without this one,
    # which is never written to, it would hand back the arrays of every chunk of samples.
    bytes(_LARGE_BLOCK)
