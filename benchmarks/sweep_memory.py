"""Peak memory of a sweep against its count. Run `python -m benchmarks.sweep_memory [COUNT ...]`."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[1]
SWEEP = "import sys, sbfe; sbfe.sweep(sys.argv[1], count=int(sys.argv[2]), jobs=2)"


def measure(count: int, output: Path) -> tuple[float, int, int]:
    """Seconds, and the peak resident bytes of the sweep's own process and of its largest worker."""
    started = time.monotonic()
    parent = worker = 0
    with subprocess.Popen([sys.executable, "-c", SWEEP, output, str(count)], cwd=ROOT) as running:
        process = psutil.Process(running.pid)
        while running.poll() is None:
            with suppress(psutil.NoSuchProcess):
                parent = max(parent, process.memory_info().rss)
                worker = max([worker, *(child.memory_info().rss for child in process.children())])
            time.sleep(0.05)
    if running.returncode:
        sys.exit(running.returncode)
    return time.monotonic() - started, parent, worker


def main(counts: list[int]) -> None:
    print("| Problems | Time | Main process | Largest worker | File |\n|---|---|---|---|---|")
    for count in counts:
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, "sweep.csv")
            seconds, *sizes = measure(count, output)
            megabytes = " | ".join(f"{size / 1e6:.1f} MB" for size in (*sizes, output.stat().st_size))
            print(f"| {count:,} | {seconds:.0f} s | {megabytes} |", flush=True)


if __name__ == "__main__":
    main([int(count) for count in sys.argv[1:]] or [1_000, 10_000])
