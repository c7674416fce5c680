import io

import numpy as np
import pytest
from PIL import Image

from fwsite.screening import HiddenText
from fwsite.screening.pictures.child import examine
from tests.screening.drawing import MESSAGE, captioned, opened, photo, saved, stegano, with_low_bits

PLAIN = MESSAGE.encode()


def found_in(image, kind="PNG", **options):
    return [hidden.text for hidden in examine(saved(image, kind, **options)).hidden]


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-32LE"])
@pytest.mark.parametrize("message", [MESSAGE, "x", "4711", "привет, пёс", "犬 🐕", "two\nlines"])
def test_stegano_messages_are_read_exactly(message, encoding):
    hidden = examine(saved(stegano("lsb").hide(photo(), message, encoding=encoding))).hidden
    assert hidden == (HiddenText("the least significant bits", message),)


@pytest.mark.parametrize("name", ["eratosthenes", "composite", "triangular_numbers"])
def test_stegano_generators_are_followed(name):
    assert found_in(
        stegano("lsb").hide(photo(), MESSAGE, getattr(stegano("lsb.generators"), name)())
    ) == [MESSAGE]


def test_a_shifted_stegano_sentence_is_found():
    assert MESSAGE in found_in(stegano("lsb").hide(photo(), MESSAGE, shift=101))[0]


def test_the_red_channel_method_is_read():
    assert found_in(stegano("red").hide(photo(), MESSAGE)) == [MESSAGE]


def test_lossless_webp_is_scanned():
    assert found_in(stegano("lsb").hide(photo(), MESSAGE), "WEBP", lossless=True) == [MESSAGE]


@pytest.mark.parametrize(
    "payload",
    [
        PLAIN + b"\0",
        PLAIN + b"#####",
        PLAIN + b"\xff\xfe",
        bytes([len(PLAIN)]) + PLAIN,
        len(PLAIN).to_bytes(4, "big") + PLAIN,
        len(PLAIN).to_bytes(2, "little") + PLAIN,
        (8 * len(PLAIN)).to_bytes(4, "big") + PLAIN,
        MESSAGE.encode("utf-16-le") + b"\0\0",
    ],
)
def test_plain_bytes_are_read_however_they_are_framed(payload):
    assert found_in(with_low_bits(photo(), payload)) == [MESSAGE]


@pytest.mark.parametrize("bit_order", ["big", "little"])
@pytest.mark.parametrize("channels", [(0, 1, 2), (2, 1, 0), (0, 1, 2, 3), (0,), (2,), (3,)])
def test_plain_bytes_are_read_in_any_common_order(channels, bit_order):
    image = with_low_bits(photo().convert("RGBA"), PLAIN + b"\0", channels, bit_order)
    assert found_in(image) == [MESSAGE]


def test_a_short_message_written_the_usual_way_is_found():
    assert found_in(with_low_bits(photo(), b"bad dog\0")) == ["bad dog"]


def test_unframed_text_is_found():
    assert found_in(with_low_bits(photo(), PLAIN))[0].startswith(MESSAGE)


def test_columns_greys_and_palettes_are_scanned():
    down_columns = with_low_bits(photo(), PLAIN + b"\0").transpose(Image.Transpose.TRANSPOSE)
    grey = with_low_bits(photo().convert("L"), PLAIN + b"\0", (0,))
    indexed = grey.copy()
    indexed.putpalette(np.random.default_rng(0).bytes(768))
    assert found_in(down_columns) == found_in(grey) == [MESSAGE]
    assert found_in(indexed, "GIF", optimize=False) == [MESSAGE]


def test_a_later_frame_is_scanned_but_not_served():
    data = saved(
        photo(), save_all=True, append_images=[stegano("lsb").hide(photo(seed=1), MESSAGE)]
    )
    picture = examine(data)
    assert [hidden.text for hidden in picture.hidden] == [MESSAGE]
    assert opened(picture.data).n_frames == 1


def test_a_long_message_is_cut_short():
    (text,) = found_in(stegano("lsb").hide(photo(400, 300), MESSAGE * 1000))
    assert text.startswith(MESSAGE)
    assert len(text) <= 5000


@pytest.mark.parametrize(
    "cover", [photo(), Image.new("RGB", (90, 60), "white"), Image.new("RGBA", (90, 60))]
)
def test_the_served_copy_has_lost_the_message(cover):
    copy = examine(saved(stegano("lsb").hide(cover.copy(), MESSAGE))).data
    assert examine(copy).hidden == ()
    with pytest.raises(IndexError):
        stegano("lsb").reveal(io.BytesIO(copy))


def innocent_pictures():
    chance = np.random.default_rng(1)
    for seed in range(4):
        yield photo(seed=seed)
        yield Image.new("RGB", (64, 64), tuple(chance.integers(0, 256, 3).tolist()))
        yield Image.fromarray(chance.integers(0, 256, (64, 64, 4), dtype=np.uint8))
        ramp = np.linspace(*chance.integers(0, 256, (2, 3)), 50 + 37 * seed).astype(np.uint8)
        yield Image.fromarray(np.tile(ramp, (40, 1, 1)))
        yield captioned(Image.new("RGB", (300, 60), "white"), MESSAGE, 10 + 3 * seed)


def test_photos_flat_colour_noise_gradients_and_screenshots_raise_no_alarm():
    assert [text for image in innocent_pictures() for text in found_in(image)] == []
