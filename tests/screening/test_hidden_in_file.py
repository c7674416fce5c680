import io
import struct
import zipfile
import zlib

import numpy as np
import pytest
from PIL import ExifTags, Image, PngImagePlugin

from fwsite.screening.pictures.child import examine
from tests.screening.drawing import FORMATS, MESSAGE, photo, saved, stegano

Tag = ExifTags.Base
JPEG = saved(photo(), "JPEG")
NOISE = np.random.default_rng(0).bytes(4000)


def found_in(data):
    return [hidden.text for hidden in examine(data).hidden]


def box(name, body):
    return struct.pack(">I", len(body) + 8) + name + body


def samsung_trailer(name, value):
    field = b"\0\0\x30\x0a" + struct.pack("<I", len(name)) + name + value
    index = b"SEFH" + struct.pack("<IIHHII", 106, 1, 0, 0x0A30, len(field), len(field))
    return field + index + struct.pack("<I", len(index)) + b"SEFT"


def exif(tag, value):
    tags = Image.Exif()
    (tags.get_ifd(ExifTags.IFD.Exif) if tag == Tag.UserComment else tags)[tag] = value
    return tags


def xmp(attributes="", content=""):
    return (
        '<x:xmpmeta xmlns:x="adobe:ns:meta/" x:xmptk="Adobe XMP Core 5.6"><rdf:RDF>'
        f'<rdf:Description rdf:about="" {attributes}>{content}</rdf:Description>'
        "</rdf:RDF></x:xmpmeta>"
    ).encode()


def png_with(keyword, text, method="add_text", **options):
    chunks = PngImagePlugin.PngInfo()
    getattr(chunks, method)(keyword, text, **options)
    return saved(photo(), pnginfo=chunks)


VIDEO = box(b"ftyp", b"mp42\0\0\0\0isommp42") + box(b"mdat", NOISE) + box(b"moov", b"VideoHandle")
GAIN_MAP = saved(photo(40, 30).convert("L"), "JPEG", xmp=xmp('hdrgm:Version="1.0"'))
PHONE_PICTURES = {
    "padding": JPEG + bytes(500),
    "newline": JPEG + b"\r\n",
    "motion photo": JPEG + VIDEO,
    "gain map": JPEG + GAIN_MAP,
    "gain map and motion": JPEG + GAIN_MAP + VIDEO,
    "stereo pair": saved(photo(), "MPO", save_all=True, append_images=[photo(seed=1)]),
    "samsung": JPEG + samsung_trailer(b"Image_UTC_Data", b"1700000000000"),
    "samsung motion": JPEG + samsung_trailer(b"MotionPhoto_Data", VIDEO),
}


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_text_after_the_end_is_found_and_not_served(kind, encoding):
    picture = examine(saved(photo(), kind) + MESSAGE.encode(encoding))
    assert [(hidden.place, hidden.text) for hidden in picture.hidden] == [
        ("data after the end of the picture", MESSAGE)
    ]
    assert picture.data == examine(saved(photo(), kind)).data


def test_a_second_end_marker_does_not_hide_trailing_text():
    assert MESSAGE in found_in(JPEG + MESSAGE.encode() + b"\xff\xd9")[0]


def test_appended_files_are_described():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as writer:
        writer.writestr("note.txt", MESSAGE)
    assert "a ZIP archive" in found_in(JPEG + archive.getvalue())[0]
    assert "another picture" in found_in(JPEG + JPEG)[0]
    assert found_in(JPEG + NOISE) == ["(4,000 bytes: not readable as text)"]


@pytest.mark.parametrize("name", PHONE_PICTURES)
def test_what_a_phone_attaches_is_ordinary_but_text_after_it_is_not(name):
    assert found_in(PHONE_PICTURES[name]) == []
    assert found_in(PHONE_PICTURES[name] + MESSAGE.encode()) == [MESSAGE]


def commented(text):
    description = f'<dc:description><rdf:Alt><rdf:li xml:lang="x-default">{text}</rdf:li>'
    yield saved(photo(), "JPEG", comment=text)
    yield saved(photo(), "GIF", comment=text)
    yield png_with("Comment", text)
    yield png_with("Description", text, zip=True)
    yield png_with("anything", text, "add_itxt", zip=True)
    for kind in ("JPEG", "PNG", "WEBP"):
        yield saved(photo(), kind, exif=exif(Tag.ImageDescription, text.encode()))
    yield saved(photo(), "JPEG", exif=exif(Tag.XPComment, f"{text}\0".encode("utf-16-le")))
    yield saved(photo(), "JPEG", exif=exif(Tag.UserComment, b"ASCII\0\0\0" + text.encode()))
    for order in ("utf-16-le", "utf-16-be"):
        yield saved(photo(), "JPEG", exif=exif(Tag.UserComment, b"UNICODE\0" + text.encode(order)))
    yield saved(photo(), "JPEG", xmp=xmp(content=f"{description}</rdf:Alt></dc:description>"))
    yield saved(photo(), "WEBP", xmp=xmp(f'exif:UserComment="{text}"'))


@pytest.mark.parametrize("text", [MESSAGE, "dog", "злой пёс", "Created with GIMP, you dog"])
def test_every_comment_field_is_read(text):
    results = [found_in(data) for data in commented(text)]
    assert results == [[text]] * len(results)


@pytest.mark.parametrize(
    "text",
    [
        "Created with GIMP",
        "CREATOR: gd-jpeg v1.0 (using IJG JPEG v80), quality = 90\n",
        "Lavc58.134.100",
        "Screenshot",
        "OLYMPUS DIGITAL CAMERA         ",
        "SONY DSC",
        "File written by Adobe Photoshop¨ 5.0",
        "LEAD Technologies Inc. V1.01",
        "Optimized by JPEGmini 3.14.2.84235 0x8d6f3b2a",
        "Created with ezgif.com video to GIF converter",
        "Made with Sketchbook Deluxe 3",
        "Processed with VSCO with c1 preset",
        "DCIM\\100MEDIA\\DJI_0042.JPG",
        "filter: 0; fileterIntensity: 0.0; module: photo; touch: (-1.0, -1.0); sceneMode: 8;",
        "   ",
    ],
)
def test_what_tools_write_is_not_a_message(text):
    assert [found for data in commented(text) for found in found_in(data)] == []


@pytest.mark.parametrize(
    ("keyword", "text"),
    [
        ("Software", "Matplotlib version3.9.0, https://matplotlib.org/"),
        ("Author", "Jane van der Doe"),
        ("Source", "https://icons.jane-doe.example/set"),
        ("Title", "Holiday poster"),
        ("Creation Time", "Tue 05 May 2026 10:00:00 CEST"),
        ("date:create", "2026-05-05T10:00:00+00:00"),
    ],
)
def test_ordinary_png_fields_are_not_messages(keyword, text):
    assert found_in(png_with(keyword, text)) == []


def test_a_comment_after_the_pixels_or_after_another_is_read():
    body = b"tEXtComment\0" + MESSAGE.encode()
    chunk = struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))
    png = saved(photo())
    assert found_in(png[:-12] + chunk + png[-12:]) == [MESSAGE]
    jpeg = saved(photo(), "JPEG", comment="Created with GIMP")
    assert found_in(jpeg[:2] + b"\xff\xfe\0\5dog" + jpeg[2:]) == ["dog"]


def test_steganos_exif_method_is_decoded():
    output = io.BytesIO()
    stegano("exifHeader").hide(io.BytesIO(JPEG), output, MESSAGE)
    assert found_in(output.getvalue()) == [MESSAGE]


def test_found_text_is_fit_to_store():
    assert found_in(JPEG + b"meet the dog\0behind the gym") == ["meet the dog behind the gym"]
