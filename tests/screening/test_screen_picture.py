import struct
import subprocess
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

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
# 128 by 64 pixels, red on the left and blue on the right, to be turned clockwise.
HEIC = (Path(__file__).parent / "photos" / "turned.heic").read_bytes()
needs_ocr = pytest.mark.skipif(not ocr_available(), reason="the ocr extra is not installed")


def png_claiming(width, height):
    header = b"IHDR" + struct.pack(">II", width, height) + PNG[24:29]
    return PNG[:12] + header + struct.pack(">I", zlib.crc32(header)) + PNG[33:]


def test_threads_each_get_their_own_picture_back():
    def upload(width):
        data = saved(photo(width, 50)) + {60: b"the first one", 70: b"the other one"}[width]
        return screen_picture(data, "Photo.PNG", read_text=False)

    with ThreadPoolExecutor(2) as pool:
        pictures = list(pool.map(upload, [60, 70]))
    assert [opened(picture.data).size for picture in pictures] == [(60, 50), (70, 50)]
    assert [picture.metadata_text for picture in pictures] == ["the first one", "the other one"]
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


def turned_avif():
    image = Image.new("RGB", (128, 64), "blue")
    image.paste("red", (0, 0, 64, 64))
    tags = Image.Exif()
    tags.update({ExifTags.Base.Orientation: 6, ExifTags.Base.ImageDescription: MESSAGE})
    return saved(image, "AVIF", exif=tags)


@pytest.mark.parametrize(("data", "name"), [(HEIC, "IMG_1.HEIC"), (turned_avif(), "a.avif")])
def test_a_phones_own_formats_are_taken(data, name):
    picture = screen_picture(data + b"and after the end", name, read_text=False)
    copy = opened(picture.data)
    assert copy.size == (64, 128)
    assert copy.getpixel((32, 20)) == pytest.approx((255, 0, 0), abs=12)
    assert picture.metadata_text == f"{MESSAGE}\nand after the end"
    with pytest.raises(PictureError, match="damaged"):
        examine(data[:-20])
    size = data.index(b"ispe") + 8
    with pytest.raises(PictureError, match="50 megapixels"):
        screen_picture(data[:size] + struct.pack(">II", 9000, 9000) + data[size + 8 :])


def grey_ink_profile():
    """A CMYK profile by which any mix of the coloured inks prints middle grey."""
    ramp, identity = bytes(range(256)), struct.pack(">9i", *(np.eye(3, dtype=int).ravel() << 16))
    table = (
        b"mft1\0\0\0\0\4\3\2\0"
        + identity
        + ramp * 4
        + bytes([128, 128, 128, 0, 128, 128] * 8)
        + ramp * 3
    )
    header = struct.pack(">I4xI", 144 + len(table), 0x02100000) + b"prtrCMYKLab " + bytes(12)
    return (
        (header + b"acsp").ljust(128, b"\0")
        + struct.pack(">I4sII", 1, b"A2B0", 144, len(table))
        + table
    )


def test_a_cmyk_profile_is_honoured():
    data = saved(
        Image.new("CMYK", (9, 9), (0, 255, 255, 0)), "JPEG", icc_profile=grey_ink_profile()
    )
    assert opened(examine(data).data).getpixel((0, 0)) == pytest.approx((119, 119, 119), abs=8)


def small_pictures():
    tags = Image.Exif()
    tags[ExifTags.Base.ImageDescription] = MESSAGE
    kinds = [*FORMATS, "AVIF"]
    return [HEIC, *(saved(photo(12, 9), kind, exif=tags, comment=MESSAGE) for kind in kinds)]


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
        assert b"\0" not in picture.metadata_text.encode()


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
