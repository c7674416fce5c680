"""Screen a picture in a child process, so that the web worker never decodes an upload."""

import json
import os
import subprocess
import sys
import threading
from functools import cache
from importlib.util import find_spec

from fwsite.screening.pictures.admission import admit
from fwsite.screening.pictures.results import HiddenText, PictureError, ScreenedPicture

MAX_SCAN_SECONDS = 40
READ_TEXT_FLAG = "--read-text"

_MAX_WAIT_SECONDS = 60
_turns = threading.Lock()  # one child at a time


@cache
def ocr_available() -> bool:
    """Whether the `ocr` extra is installed."""
    return all(find_spec(name) for name in ("rapidocr", "onnxruntime"))


def screen_picture(data: bytes, filename: str = "", *, read_text: bool = True) -> ScreenedPicture:
    """Scan an upload and make the copy to serve.

    PictureError means that the file is refused. Any other exception means that the scan failed.
    """
    admit(data, filename)
    flags = [READ_TEXT_FLAG] if read_text and ocr_available() else []
    header, _, copy = _run_child(data, flags).partition(b"\n")
    fields = json.loads(header)
    if "refusal" in fields:
        raise PictureError(fields["refusal"])
    fields["hidden"] = tuple(HiddenText(**finding) for finding in fields["hidden"])
    return ScreenedPicture(data=copy, **fields)


def _run_child(data: bytes, flags: list[str]) -> bytes:
    if not _turns.acquire(timeout=_MAX_WAIT_SECONDS):
        raise TimeoutError("Too many pictures are waiting to be scanned.")
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", f"{__package__}.child", *flags],
            input=data,
            capture_output=True,
            timeout=MAX_SCAN_SECONDS,
            env=_child_environment(),
        )
    finally:
        _turns.release()
    if child.returncode != 0:
        complaint = child.stderr[-2000:].decode(errors="replace")
        raise RuntimeError(f"The picture scanner ended with status {child.returncode}: {complaint}")
    return child.stdout


def _child_environment() -> dict[str, str]:
    # The site's settings hold passwords, which a process that parses uploads has no use for.
    inherited = {name: value for name, value in os.environ.items() if "FWSITE_" not in name}
    return inherited | {
        "PYTHONPATH": os.pathsep.join(sys.path),
        # Thread pools reserve memory for every core, which would count against the limit.
        "OPENBLAS_NUM_THREADS": "1",
        "OMP_NUM_THREADS": "1",
        "OPENCV_FOR_THREADS_NUM": "1",
    }
