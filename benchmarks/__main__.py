"""``make bench``: every speed and memory figure, as one table.

``make bench ONLY="dtw reading"`` runs speed_dtw.py and speed_reading.py alone.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from benchmarks.timing import run_named


def main(names: list[str]) -> int:
    known = sorted(p.stem.removeprefix("speed_") for p in Path(__file__).parent.glob("speed_*.py"))
    if unknown := set(names) - set(known):
        sys.exit(f"No benchmark is called {', '.join(unknown)}. Choose from: {', '.join(known)}.")
    print("| What | Measured | Target | Met |\n|---|---|---|---|")
    failed = False
    for name in names or known:
        # A process each, so that none inherits another's threads, caches or memory.
        with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
            try:
                rows = pool.submit(run_named, name).result()
            except Exception as error:
                print(f"speed_{name} failed: {error!r}", file=sys.stderr)
                failed = True
                continue
        for what, measured, target, met in rows:
            verdict = ("yes" if met else "**no**") if target else ""
            print(f"| {what} | {measured} | {target} | {verdict} |", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
