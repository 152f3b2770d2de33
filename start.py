"""Sets sbfe up in .venv, then opens the app (`python start.py`) or runs the tests (`python start.py test`).

`python start.py test quick` leaves out pages, commands, the Lab, fuzzing and large inputs.
Further arguments go to `sbfe app` or to pytest.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
MOST_WORKERS = 3  # The browser tests are one group, and more workers would only wait for it.
QUICK = [f"--ignore=tests/{folder}" for folder in ("browser", "ui", "cli", "lab")]
QUICK += ["-k", "not (large or thousand or fuzz or test_limits)"]


def set_up(extras: str) -> None:
    """Install only when the requirements have changed, so that later starts need no network."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT) + extras.encode())
    stamp = VENV / f"installed-{digest.hexdigest()[:16]}"
    if stamp.exists():
        return
    print("Setting up .venv. This takes a minute or two, once.", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("No virtual environment could be made. On Debian or Ubuntu: apt install python3-venv")
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
    if subprocess.call([str(PYTHON), *install], cwd=ROOT):
        sys.exit("The installation failed; pip's reason is above.")
    stamp.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - whoever runs this has installed nothing yet
        sys.exit("sbfe needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    set_up("[test]" if testing else "")
    if testing:
        chosen = [part for word in arguments[1:] for part in (QUICK if word == "quick" else [word])]
        if "quick" in arguments:
            os.environ.setdefault("SBFE_TEST_SEEDS", "3")
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each process that a test starts compiles anew
        # conftest.py makes the groups. Sorted by size, the few slow browser tests would start too late.
        in_groups = ["--dist", "loadgroup", "--no-loadscope-reorder"]
        workers = min(os.cpu_count() or 2, MOST_WORKERS)
        command = [str(PYTHON), "-m", "pytest", "-q", "-n", str(workers), *in_groups, *chosen]
        return subprocess.call(command, cwd=ROOT)
    try:
        return subprocess.call([str(PYTHON), "-m", "sbfe", "app", *arguments])
    except KeyboardInterrupt:
        return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
