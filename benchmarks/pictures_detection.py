"""How many hidden messages are found, how many innocent pictures alarm, and how OCR reads.

python benchmarks/pictures_detection.py [FOLDER_OF_INNOCENT_PICTURES ...]
"""

import io
import random
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from sklearn.datasets import load_sample_images
from stegano import lsb, red

from fwsite.screening import PictureError, ocr_available, screen_picture
from fwsite.screening.pictures.child import examine

WORDS = (
    "meet after class behind the gym bring your notes nobody likes Sam tomorrow at noon exam "
    "answers are in locker twelve keep it quiet you dog"
)
PHOTOS = [Image.fromarray(pixels) for pixels in load_sample_images().images]
chance = random.Random(0)
noise = np.random.default_rng(0)


def sentence(length: int) -> str:
    return " ".join(chance.sample(WORDS.split(), length))


def png(image: Image.Image) -> bytes:
    output = io.BytesIO()
    image.save(output, "PNG", compress_level=1)
    return output.getvalue()


def colour() -> tuple[int, ...]:
    return tuple(chance.choices(range(256), k=3))


def innocent(rounds: int) -> Iterator[Image.Image]:
    for _ in range(rounds):
        width, height = size = chance.randint(40, 300), chance.randint(40, 120)
        left, top = chance.randint(0, 340), chance.randint(0, 300)
        yield chance.choice(PHOTOS).crop((left, top, left + width, top + height))
        yield Image.new("RGB", size, colour())
        yield Image.fromarray(noise.integers(0, 256, (height, width, 3), dtype=np.uint8))
        corners = Image.fromarray(noise.integers(0, 256, (2, 2, 3), dtype=np.uint8))
        yield corners.resize(size, Image.Resampling.BILINEAR)
        ramp = np.linspace(colour(), colour(), width).astype(np.uint8)
        yield Image.fromarray(np.tile(ramp, (height, 1, 1)))
        yield written(Image.new("RGB", size, colour()), sentence(8), 14, (0, -5), fill=colour())


def written(image: Image.Image, text: str, size: int, at: tuple[int, int], **style) -> Image.Image:
    image = image.copy()
    ImageDraw.Draw(image).text(at, text, font=ImageFont.load_default(size), **style)
    return image


def plain_bytes(image: Image.Image, payload: bytes) -> Image.Image:
    pixels = np.array(image)
    bits = np.unpackbits(np.frombuffer(payload, np.uint8))
    pixels.flat[: len(bits)] = pixels.flat[: len(bits)] & 0xFE | bits
    return Image.fromarray(pixels)


WAYS_TO_HIDE = {
    "stegano.lsb": lsb.hide,
    "stegano.red": red.hide,
    "length first": lambda image, text: plain_bytes(image, len(text).to_bytes(4) + text.encode()),
    "NUL last": lambda image, text: plain_bytes(image, text.encode() + b"\0"),
    "unframed": lambda image, text: plain_bytes(image, text.encode()),
}


def report_hidden() -> None:
    for name, hide in WAYS_TO_HIDE.items():
        for length in (2, 5):
            cases = [(cover, sentence(length)) for cover in innocent(5)]
            found = sum(
                any(text in hidden.text for hidden in examine(png(hide(cover, text))).hidden)
                for cover, text in cases
            )
            print(f"{name}, {length} words: {found} of {len(cases)} read")


def report_alarms(name: str, files: Iterator[bytes]) -> None:
    results = []
    for data in files:
        try:
            results.append(examine(data).hidden)
        except PictureError as error:
            print("  refused:", error)
    print(f"{name}: {sum(map(bool, results))} alarms in {len(results)}")
    for hidden in sorted({(h.place, h.text[:60]) for result in results for h in result}):
        print("  ", *hidden)


def report_ocr() -> None:
    outlined = {"fill": "white", "stroke_width": 2, "stroke_fill": "black"}
    desktop = PHOTOS[1].resize((1920, 1080))
    desktop.paste("white", (10, 10, 1200, 800))
    scenes = {
        "caption on a photo": (PHOTOS[0], 30, outlined),
        "14-pixel text on an empty page": (Image.new("RGB", (1920, 1080)), 14, {}),
        "14-pixel text in a 1920-pixel screenshot": (desktop, 14, {"fill": "black"}),
        "24-pixel text in a 1920-pixel screenshot": (desktop, 24, {"fill": "black"}),
    }
    for name, (background, size, style) in scenes.items():
        lines = [sentence(5) for _ in range(8)]
        image = written(background, "\n".join(lines), size, (20, 20), **style)
        read = (screen_picture(png(image)).visible_text or "").split()
        words = " ".join(lines).split()
        right = sum(min(read.count(word), words.count(word)) for word in set(words))
        print(f"OCR, {name}: {right} of {len(words)} words")


if __name__ == "__main__":
    report_hidden()
    report_alarms("made-up innocent pictures", map(png, innocent(150)))
    for folder in sys.argv[1:]:
        paths = sorted(Path(folder).rglob("*"))
        kinds = (".png", ".jpg", ".jpeg", ".gif", ".webp")
        report_alarms(folder, (path.read_bytes() for path in paths if path.suffix in kinds))
    if ocr_available():
        report_ocr()
