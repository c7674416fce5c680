"""Make the copy that is served: upright, scaled, opaque and with nothing but its pixels."""

import io
import math
import struct
from contextlib import suppress

from PIL import ExifTags, Image, ImageCms, ImageOps

EXTENSION = "webp"
_MAX_SIDE = 2048

_QUALITY = 82
_STRIP_PIXELS = 2_000_000
_ORIENTATION = ExifTags.Base.Orientation


def served_size(image: Image.Image) -> tuple[int, int]:
    scale = min(1, _MAX_SIDE / max(image.size))
    return max(1, round(image.width * scale)), max(1, round(image.height * scale))


def redraw(image: Image.Image) -> Image.Image:
    """The current frame on a new canvas, which inherits none of the upload's metadata."""
    size = served_size(image)
    if image.mode == "CMYK":  # its profile describes inks, so they must stay until it is applied
        copy = image.resize(size, Image.Resampling.LANCZOS)
    else:
        copy = _shrink(image, max(1, max(image.size) // _MAX_SIDE))
        copy = copy.resize(size, Image.Resampling.LANCZOS)
    copy = _to_srgb(copy, image.info.get("icc_profile"))
    copy.info = {}
    # Browsers show a picture with broken EXIF as it is stored.
    with suppress(SyntaxError, ValueError, TypeError, OSError, struct.error):
        copy.getexif()[_ORIENTATION] = image.getexif().get(_ORIENTATION, 1)
        ImageOps.exif_transpose(copy, in_place=True)
    return copy


def encode(copy: Image.Image) -> bytes:
    # Lossy on purpose: it rewrites the low bits, whether or not a message was found in them.
    output = io.BytesIO()
    copy.save(output, "WEBP", quality=_QUALITY, method=3, icc_profile=None)
    return output.getvalue()


def _shrink(image: Image.Image, factor: int) -> Image.Image:
    """Flatten and reduce strip by strip, so that a huge picture is in memory only once."""
    canvas = Image.new("RGB", (math.ceil(image.width / factor), math.ceil(image.height / factor)))
    rows = factor * max(1, _STRIP_PIXELS // (image.width * factor))
    for top in range(0, image.height, rows):
        strip = image.crop((0, top, image.width, min(top + rows, image.height)))
        canvas.paste(_on_white(strip).reduce(factor), (0, top // factor))
    return canvas


def _on_white(strip: Image.Image) -> Image.Image:
    if strip.mode == "I;16":  # converting would clip 16-bit greys, not scale them
        return strip.point(lambda grey: grey / 257).convert("L").convert("RGB")
    if strip.has_transparency_data:
        strip = Image.alpha_composite(Image.new("RGBA", strip.size, "white"), strip.convert("RGBA"))
    return strip.convert("RGB")


def _to_srgb(copy: Image.Image, profile: bytes | None) -> Image.Image:
    """Apply the colour profile before it is dropped, or a phone's photo would look dull."""
    if profile:
        with suppress(ImageCms.PyCMSError, OSError):  # broken, or meant for other colours
            source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
            srgb = ImageCms.createProfile("sRGB")
            copy = ImageCms.profileToProfile(copy, source, srgb, outputMode="RGB") or copy
    return copy.convert("RGB")
