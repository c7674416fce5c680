"""Sets up .venv, then runs Filtered Wall. Needs the standard library alone.

python3 run.py [--port P ...]   serve the site
python3 run.py test [...]       run the tests
python3 run.py COMMAND [...]    any other `fwsite` command
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def run_or_stop(command: "list[str]", failure: str) -> None:
    if subprocess.call(command, cwd=ROOT) != 0:
        sys.exit(failure)


def install(requirements: str) -> None:
    """Does nothing while the pins are those of the last install."""
    pins = (ROOT / requirements).read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    wanted = hashlib.sha256(pins + bytes(ROOT)).hexdigest()
    stamp = VENV / f"{requirements}.installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    if not (PYTHON.exists() and list(PYTHON.parent.glob("pip*"))):
        run_or_stop(
            [sys.executable, "-m", "venv", "--clear", str(VENV)],
            "Could not make .venv. On Debian or Ubuntu, install python3-venv first.",
        )
    print(f"Installing {requirements}. The first time takes a minute or two.", flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    run_or_stop(
        [*pip, "-r", requirements, "-e", "."],
        "Could not install the requirements. Check the network, then run this again.",
    )
    stamp.write_text(wanted)


def main(arguments: "list[str]") -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Filtered Wall needs Python 3.11 or later.")
    install("requirements.txt")
    if arguments[:1] == ["test"]:
        install("requirements-test.txt")
        os.chdir(ROOT)
        module = ["pytest", "--numprocesses=auto", "--maxprocesses=4", *arguments[1:]]
    elif not arguments or arguments[0].startswith("-"):
        module = ["fwsite", "serve", *arguments]
    else:
        module = ["fwsite", *arguments]
    command = [str(PYTHON), "-m", *module]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)  # so that signals reach the server itself


if __name__ == "__main__":
    main(sys.argv[1:])
