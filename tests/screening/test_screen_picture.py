import struct
import subprocess
import zlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import ExifTags, Image

from fwsite.screening import MAX_PICTURE_BYTES, PictureError, ocr_available, screen_picture
from fwsite.screening.pictures import screen
from fwsite.screening.pictures.child import examine
from tests.screening.drawing import FORMATS, MESSAGE, captioned, opened, photo, saved

PNG = saved(photo())
needs_ocr = pytest.mark.skipif(not ocr_available(), reason="the ocr extra is not installed")


def png_claiming(width, height):
    header = b"IHDR" + struct.pack(">II", width, height) + PNG[24:29]
    return PNG[:12] + header + struct.pack(">I", zlib.crc32(header)) + PNG[33:]


def test_threads_each_get_their_own_picture_back():
    def upload(width):
        data = saved(photo(width, 50)) + f"dog {width}".encode()
        return screen_picture(data, "Photo.PNG", read_text=False)

    with ThreadPoolExecutor(2) as pool:
        pictures = list(pool.map(upload, [60, 70]))
    assert [opened(picture.data).size for picture in pictures] == [(60, 50), (70, 50)]
    assert [picture.hidden[0].text for picture in pictures] == ["dog 60", "dog 70"]
    assert {(picture.extension, picture.visible_text) for picture in pictures} == {("webp", None)}


@pytest.mark.parametrize(
    ("data", "filename", "reason"),
    [
        (b"", "a.png", "empty"),
        (PNG + bytes(MAX_PICTURE_BYTES), "a.png", "10 MB"),
        (b"<svg onload='x()'/>", "a.png", "not a JPEG, PNG, WebP or GIF"),
        (saved(photo(), "BMP"), "a.bmp", "not a JPEG, PNG, WebP or GIF"),
        (PNG, "a.jpg", "it is a PNG"),
        (PNG, "a.png.html", "it is a PNG"),
        (PNG[:20], "a.png", "damaged"),
        (png_claiming(10_000, 5_001), "a.png", "50 megapixels"),
        (png_claiming(1, 1_000_000), "a.png", "on a side"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_plain_refusals_start_no_process(data, filename, reason, monkeypatch):
    monkeypatch.delattr(subprocess, "run")
    with pytest.raises(PictureError, match=reason):
        screen_picture(data, filename)


@pytest.mark.parametrize("kind", FORMATS)
def test_a_file_cut_short_is_refused(kind):
    data = saved(photo(), kind)
    with pytest.raises(PictureError, match="damaged"):
        screen_picture(data[: len(data) * 3 // 4])


def test_a_scan_that_runs_out_of_time_is_a_failure_and_frees_its_turn(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(screen, "MAX_SCAN_SECONDS", 0)
        with pytest.raises(subprocess.TimeoutExpired):
            screen_picture(PNG)
    assert screen_picture(PNG, read_text=False).width == 160


def test_the_copy_is_upright_scaled_and_without_metadata():
    image = Image.new("RGB", (4400, 1100), "blue")
    image.paste("red", (0, 0, 2200, 1100))
    tags = Image.Exif()
    tags[ExifTags.Base.Orientation] = 6
    tags.get_ifd(ExifTags.IFD.GPSInfo)[ExifTags.GPS.GPSLatitude] = (45.0, 48.0, 0.0)

    picture = examine(saved(image, "JPEG", exif=tags, comment=MESSAGE, xmp=b"<x/>"))

    copy = opened(picture.data)
    assert copy.size == (picture.width, picture.height) == (512, 2048)
    assert copy.getpixel((256, 100)) == pytest.approx((255, 0, 0), abs=8)
    # A single chunk of lossy pixels leaves no room for anything else.
    assert struct.unpack_from("<4sI", picture.data, 12) == (b"VP8 ", len(picture.data) - 20)


@pytest.mark.parametrize(
    ("data", "colour"),
    [
        (saved(Image.new("RGBA", (9, 9), (200, 0, 0, 0))), (255, 255, 255)),
        (saved(Image.new("P", (9, 9)), "GIF", transparency=0), (255, 255, 255)),
        (saved(Image.fromarray(np.full((9, 9), 32896, np.uint16))), (128, 128, 128)),
        (saved(Image.new("CMYK", (9, 9), (0, 255, 255, 0)), "JPEG"), (255, 0, 0)),
        (saved(Image.new("1", (1, 1))), (0, 0, 0)),
    ],
    ids=["alpha", "palette", "16-bit", "cmyk", "one pixel"],
)
def test_unusual_colour_modes_keep_their_look(data, colour):
    assert opened(examine(data).data).getpixel((0, 0)) == pytest.approx(colour, abs=8)


def small_pictures():
    tags = Image.Exif()
    tags[ExifTags.Base.ImageDescription] = MESSAGE
    return [saved(photo(12, 9), kind, exif=tags, comment=MESSAGE) for kind in FORMATS]


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.sampled_from(small_pictures()), st.integers(0, 700), st.binary(max_size=4))
def test_a_corrupted_file_is_refused_or_screened(data, position, junk):
    position %= len(data)
    try:
        picture = examine(data[:position] + junk + data[position + len(junk) :])
    except PictureError as error:
        assert str(error).endswith(".")
    else:
        assert opened(picture.data).size == (picture.width, picture.height)
        assert all(b"\0" not in hidden.text.encode() for hidden in picture.hidden)


def test_without_the_extra_nothing_is_read(monkeypatch):
    monkeypatch.setattr(screen, "ocr_available", lambda: False)
    assert screen_picture(PNG).visible_text is None


@needs_ocr
@pytest.mark.parametrize(
    "background", [photo(520, 300), Image.new("RGBA", (2000, 40))], ids=["photo", "clear strip"]
)
def test_visible_text_is_read(background):
    assert screen_picture(saved(captioned(background, MESSAGE))).visible_text == MESSAGE


@needs_ocr
def test_a_picture_without_text_reads_as_empty():
    assert screen_picture(PNG).visible_text == ""


def test_a_flood_of_gif_comments_is_refused_before_it_is_decoded():
    with pytest.raises(PictureError, match="damaged"):
        examine(saved(photo(), "GIF")[:-1] + b"!\xfe\0" * 5000 + b";")
