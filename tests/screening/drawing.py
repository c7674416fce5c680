"""Pictures for the tests, made on the spot."""

import io

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

MESSAGE = "meet the dog behind the gym"
FORMATS = ["JPEG", "PNG", "WEBP", "GIF"]


def photo(width=160, height=120, seed=0):
    """Smooth colour with a little grain."""
    chance = np.random.default_rng(seed)
    patches = Image.fromarray(chance.integers(20, 235, (4, 4, 3), dtype=np.uint8))
    smooth = np.asarray(patches.resize((width, height), Image.Resampling.BILINEAR))
    return Image.fromarray((smooth + chance.integers(-4, 5, smooth.shape)).astype(np.uint8))


def captioned(background, text, size=32, colour="black"):
    image = background.copy()
    ImageDraw.Draw(image).text((2, 2), text, fill=colour, font=ImageFont.load_default(size))
    return image


def saved(image, kind="PNG", **options):
    output = io.BytesIO()
    image.save(output, kind, **options)
    return output.getvalue()


def opened(data):
    return Image.open(io.BytesIO(data))


def with_low_bits(image, payload, channels=(0, 1, 2), bit_order="big"):
    pixels = np.array(image)
    flat = pixels.reshape(image.width * image.height, -1)
    values = flat[:, channels].ravel()
    bits = np.unpackbits(np.frombuffer(payload, np.uint8), bitorder=bit_order)
    values[: len(bits)] = values[: len(bits)] & 0xFE | bits
    flat[:, channels] = values.reshape(len(flat), -1)
    return Image.fromarray(pixels)


def stegano(module):
    """It imports OpenCV, which fails on a server that has no libGL."""
    return pytest.importorskip(f"stegano.{module}", exc_type=ImportError)
