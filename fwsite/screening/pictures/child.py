"""The short-lived process that decodes one picture.

It reads the upload on standard input, and writes a line of JSON and then the served copy.
"""

import io
import json
import os
import struct
import sys
import warnings
from contextlib import suppress
from dataclasses import asdict

from PIL import AvifImagePlugin, Image

from fwsite.screening.pictures import served_copy
from fwsite.screening.pictures.admission import DAMAGED, MAX_PIXELS, admit, check_size
from fwsite.screening.pictures.containers import read_container
from fwsite.screening.pictures.low_bits import find_in_pixels
from fwsite.screening.pictures.metadata import metadata_text
from fwsite.screening.pictures.ocr import read_visible_text
from fwsite.screening.pictures.results import HiddenText, PictureError, ScreenedPicture
from fwsite.screening.pictures.screen import MAX_SCAN_SECONDS, READ_TEXT_FLAG

_MAX_MEMORY_BYTES = 1536 * 1024 * 1024

_MAX_FRAMES_SCANNED = 16
_MAX_VISIBLE_TEXT_LENGTH = 20_000
_DECODING_ERRORS = (
    OSError,
    ValueError,
    SyntaxError,
    EOFError,
    IndexError,
    RuntimeError,
    struct.error,
)


def examine(data: bytes, *, read_text: bool = False) -> ScreenedPicture:
    """Do the whole job in this process, with no limit on time or memory."""
    kind = admit(data)
    try:
        container = read_container(kind, data)
        image = _decode(kind, data[: container.end])
    except PictureError:
        raise
    except Image.DecompressionBombError as error:
        raise PictureError("This picture is too large: it has too many pixels.") from error
    except _DECODING_ERRORS as error:
        raise PictureError(DAMAGED) from error
    if kind in ("HEIC", "AVIF"):
        container.exif.append(image.info.get("exif") or b"")
        container.xmp.append(image.info.get("xmp") or b"")
    copy = served_copy.redraw(image)
    # JPEG compression has already destroyed whatever was in the low bits.
    hidden = [] if kind == "JPEG" else _find_in_frames(image)
    image.close()
    del image  # frees a huge picture before the OCR engine is loaded
    return ScreenedPicture(
        data=served_copy.encode(copy),
        extension=served_copy.EXTENSION,
        width=copy.width,
        height=copy.height,
        hidden=tuple(hidden),
        metadata_text=metadata_text(container),
        visible_text=read_visible_text(copy)[:_MAX_VISIBLE_TEXT_LENGTH] if read_text else None,
    )


def _decode(kind: str, data: bytes) -> Image.Image:
    AvifImagePlugin.DEFAULT_MAX_THREADS = 1  # each thread's memory counts against the limit
    if kind == "HEIC":
        import pi_heif

        pi_heif.register_heif_opener(decode_threads=1, thumbnails=False, depth_images=False)
    image = Image.open(io.BytesIO(data), formats=["HEIF" if kind == "HEIC" else kind.upper()])
    check_size(*image.size)  # a GIF's first frame can be larger than its header says
    image.draft(None, served_copy.served_size(image))
    image.load()
    return image


def _find_in_frames(image: Image.Image) -> list[HiddenText]:
    frames = min(_MAX_FRAMES_SCANNED, MAX_PIXELS // (4 * image.width * image.height))
    found = find_in_pixels(image)
    for frame in range(1, frames):
        if found:
            break
        try:
            image.seek(frame)
            check_size(*image.size)
            image.load()
        except (*_DECODING_ERRORS, Image.DecompressionBombError):
            break  # The last frame, or a broken one. Neither is served.
        found = find_in_pixels(image)
    return [found] if found else []


def _limit_resources() -> None:
    if sys.platform == "win32":
        return
    import resource

    # The CPU limit ends a child whose web worker was killed before it could.
    for kind, limit in (
        (resource.RLIMIT_DATA, _MAX_MEMORY_BYTES),
        (resource.RLIMIT_CPU, MAX_SCAN_SECONDS),
        (resource.RLIMIT_CORE, 0),
    ):
        with suppress(ValueError, OSError):  # the system's own limit is already lower
            resource.setrlimit(kind, (limit, limit))


def main() -> None:
    _limit_resources()
    warnings.simplefilter("ignore")
    # Keep the answer apart from anything that a library prints.
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as answer:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        try:
            fields = asdict(examine(sys.stdin.buffer.read(), read_text=READ_TEXT_FLAG in sys.argv))
        except PictureError as error:
            fields = {"refusal": str(error), "data": b""}
        data = fields.pop("data")
        answer.write(json.dumps(fields).encode() + b"\n" + data)


if __name__ == "__main__":
    main()
