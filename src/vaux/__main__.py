"""The program's own process, in which vaux is the host and may tune the collector."""

import gc
import sys


def run() -> None:
    gc.set_threshold(50_000)  # starting up makes many objects, and no garbage
    from vaux.cli import main
    from vaux.cli.arguments import expanded

    try:
        main(expanded(sys.argv[1:]), prog_name="vaux")
    finally:
        gc.freeze()  # or it would search them all again on leaving


if __name__ == "__main__":
    run()
