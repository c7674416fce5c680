import base64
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
    picture = examine(data)
    assert picture.hidden == ()
    return picture.metadata_text.splitlines()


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
    assert (picture.hidden, picture.metadata_text) == ((), MESSAGE)
    assert picture.data == examine(saved(photo(), kind)).data


def test_a_second_end_marker_does_not_hide_trailing_text():
    assert MESSAGE in found_in(JPEG + MESSAGE.encode() + b"\xff\xd9")[0]


def test_text_is_found_in_an_appended_archive():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as writer:
        writer.writestr("note.txt", MESSAGE)
    assert MESSAGE in found_in(JPEG + archive.getvalue())[0]


@pytest.mark.parametrize("size", [3, 8, 20, 100, 4000, 500_000])
def test_binary_junk_is_no_text(size):
    for seed in range(5):
        junk = np.random.default_rng(seed).bytes(size)
        assert found_in(JPEG + junk) == found_in(JPEG + base64.b64encode(junk * 11)) == []


@pytest.mark.parametrize("name", PHONE_PICTURES)
def test_what_a_phone_attaches_is_no_text_but_text_after_it_is(name):
    assert found_in(PHONE_PICTURES[name]) == []
    assert MESSAGE in found_in(PHONE_PICTURES[name] + MESSAGE.encode())[0]


def commented(text):
    description = f'<dc:description><rdf:Alt><rdf:li xml:lang="x-default">{text}</rdf:li>'
    yield saved(photo(), "JPEG", comment=text)
    yield saved(photo(), "GIF", comment=text)
    yield png_with("Comment", text)
    yield png_with("Description", text, zip=True)
    yield png_with("anything", text, "add_itxt", zip=True)
    for kind in ("JPEG", "PNG", "WEBP", "AVIF"):
        yield saved(photo(), kind, exif=exif(Tag.ImageDescription, text.encode()))
    yield saved(photo(), "JPEG", exif=exif(Tag.XPComment, f"{text}\0".encode("utf-16-le")))
    yield saved(photo(), "JPEG", exif=exif(Tag.UserComment, b"ASCII\0\0\0" + text.encode()))
    for order in ("utf-16-le", "utf-16-be"):
        yield saved(photo(), "JPEG", exif=exif(Tag.UserComment, b"UNICODE\0" + text.encode(order)))
    yield saved(photo(), "JPEG", xmp=xmp(content=f"{description}</rdf:Alt></dc:description>"))
    yield saved(photo(), "WEBP", xmp=xmp(f'exif:UserComment="{text}"'))


@pytest.mark.parametrize("text", [MESSAGE, "dog", "злой пёс", "Created with GIMP"])
def test_every_comment_field_is_read(text):
    results = [found_in(data) for data in commented(text)]
    assert results == [[text]] * len(results)


def test_addresses_serial_numbers_places_and_names_are_left_out():
    packet = xmp('xmlns:a="http://ns.dog.example/" photoshop:City="Como" dc:title="IMG_a55 Rex"')
    tags = exif(Tag.Artist, "Jane Doe")
    data = saved(photo(), "JPEG", xmp=packet, exif=tags, comment="https://dog.example/a 455")
    assert found_in(data) == ["Rex"]


def test_a_comment_after_the_pixels_or_after_another_is_read():
    body = b"tEXtComment\0" + MESSAGE.encode()
    chunk = struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))
    png = saved(photo())
    assert found_in(png[:-12] + chunk + png[-12:]) == [MESSAGE]
    jpeg = saved(photo(), "JPEG", comment="Created with GIMP")
    assert found_in(jpeg[:2] + b"\xff\xfe\0\5dog" + jpeg[2:]) == ["dog", "Created with GIMP"]


def test_steganos_exif_method_is_decoded():
    output = io.BytesIO()
    stegano("exifHeader").hide(io.BytesIO(JPEG), output, MESSAGE)
    assert found_in(output.getvalue()) == [MESSAGE]


def test_found_text_is_fit_to_store():
    assert found_in(JPEG + b"meet the dog\0behind the gym") == ["meet the dog behind the gym"]
