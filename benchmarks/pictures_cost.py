"""Time and memory of screening a picture, beside plain Pillow making the same thumbnail.

python benchmarks/pictures_cost.py    (Linux)
"""

import io
import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from fwsite.screening import ocr_available, screen_picture

SENTENCE = "The library stays open until nine on Thursdays, and the chess club meets upstairs."


def write_samples(folder: Path) -> None:
    def gradient(size: tuple[int, int], mode: str = "RGB") -> Image.Image:
        return Image.radial_gradient("L").resize(size).convert(mode)

    gradient((4000, 3000)).save(folder / "12-megapixels.jpg")
    gradient((8160, 6120)).save(folder / "50-megapixels.jpg", progressive=True)
    gradient((8160, 6120), "RGBA").save(folder / "50-megapixels.png", compress_level=3)
    gradient((8160, 6120)).save(folder / "50-megapixels.webp", method=0)
    gradient((8160, 6120)).save(folder / "50-megapixels.avif", speed=10)
    Image.effect_noise((2048, 2048), 60).save(folder / "square-noise.jpg")
    page = Image.new("RGB", (1920, 1080), "white")
    ImageDraw.Draw(page).text(
        (20, 10), "\n".join([SENTENCE] * 40), "black", ImageFont.load_default(20)
    )
    page.save(folder / "40-lines-of-text.png")


def measure(way: str, path: Path) -> None:
    if way == "pillow":
        with Image.open(path) as image:
            image.thumbnail((2048, 2048))
            image.save(io.BytesIO(), "WEBP")
    else:
        screen_picture(path.read_bytes(), read_text=way == "ocr")
    own, child = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    seconds = own.ru_utime + own.ru_stime + child.ru_utime + child.ru_stime
    print(json.dumps([seconds, own.ru_maxrss // 1024, child.ru_maxrss // 1024]))


def in_new_process(*arguments: str) -> bytes:
    return subprocess.check_output([sys.executable, __file__, *arguments])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        # Peak memory is inherited, so this process must stay small.
        in_new_process("write", folder)
        for path in sorted(Path(folder).iterdir()):
            peer_seconds, peer_memory, _ = json.loads(in_new_process("pillow", str(path)))
            for way in ("scan", "ocr") if ocr_available() else ("scan",):
                seconds, worker, child = json.loads(in_new_process(way, str(path)))
                print(
                    f"{path.name:22}{way:5}{seconds:5.1f} CPU s ({seconds / peer_seconds:4.1f}x "
                    f"Pillow), worker {worker} MB, child {child} MB (Pillow {peer_memory} MB)"
                )


if __name__ == "__main__":
    if len(sys.argv) == 1:
        main()
    elif sys.argv[1] == "write":
        write_samples(Path(sys.argv[2]))
    else:
        measure(sys.argv[1], Path(sys.argv[2]))
