"""The command line. Each command imports what it needs when it runs, so that help is instant."""

import gc
import signal

_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


def main() -> None:
    # Importing the scientific libraries makes many objects and no garbage. Looking for some,
    # as they load and again at exit, would take a fifth of a short run.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    from tugbench.cli.app import app
    from tugbench.cli.terminal import prepare_streams

    prepare_streams()
    # A batch system ends a job with SIGTERM. That should tidy up as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        app(prog_name="tugbench")
    finally:
        gc.freeze()
