"""Recognise what cameras and editors write into comment fields by themselves."""

import re

_TOOL_WORDS = """
    acd acdsee adobe affinity agfaphoto android apple applemark autodesk benq blender canon canva
    capcut capture casio chrome corel coreldraw cs darktable dcim dji dsc elements exif_jpeg ezgif
    faststone ffmpeg figma fireworks flameshot fuji fujifilm gd gif gifsicle gimp giphy
    gnome google gopro gpl graphicsmagick greenshot hasselblad hewlett hp huawei ijg illustrator
    imagemagick imageready imgflip inc inkscape intel ipad iphone irfanview jfif jpeg jpg kodak
    konica krita lavc lavf lead leica lg libjpeg lightroom linux lumix mac macintosh macos
    matplotlib microsoft minolta motorola mozjpeg nikon nokia office olympus oneplus oplus oppo
    packard paint panasonic pentax photopea photoscape photoshop picasa picsart pillow pixel
    pixelmator pixlr png polaroid qt rawtherapee realme ricoh samsung sanyo sharex shutter sigma
    sketch skia snagit snapseed snipaste snipping sony spectacle techsmith techwin tinypng tool
    vivitar vivo vluu vsco webp windows xiaomi xnview
"""
_STOCK_WORDS = """
    a all and animated animation app application artwork ascii binary by cam camera cc cmyk co com
    comment compressed compressor converted converter copyright corp corporation created creator
    crop data default description digital edited editor encoded encoder export exported file for
    format frame from generated gifs hdr image images imaging img jpe jpegmini layer library ltd
    made maker media mode net no none normal null of on online optimised optimized optimizer org
    photo pic picture portrait preset print pro processed produced quality r raw recompress rendered
    reserved resized resizer rgb rights saved scanned screen screenshot shot software srgb still
    studio systems taken technologies the tm to tools undefined unicode unknown untitled user using
    v ver version video web with written
"""
_KNOWN_WORDS = frozenset((_TOOL_WORDS + _STOCK_WORDS).split())

_NOT_WORDS = re.compile(
    "|".join(
        (
            # A tool that is not in the list, by its capitals: "Created with Foo Draw 2".
            r"(?i:\b(?:created|made|edited|generated|processed|optimi[sz]ed|compressed|converted"
            r"|exported|saved|resized|cropped|scanned|rendered|shot|taken|written|produced) "
            r"(?:with|by|using|in|on))(?: (?:[A-Z][\w.+-]*|\w+\.\w[\w.]*)){1,3}",
            # A credit line: "© 2020 Jane Doe".
            r"(?:©|\([cC]\)|(?i:copyright))(?: (?:by|[A-Z0-9©(][\w.,()-]*)){1,5}",
            # A phone's settings: "filterIntensity: 0.0; hdr=auto;"
            r"\b[\w-]{1,40}\"? ?[:=] ?\(?-?\d[\d.x]*(?=\s*(?:[;,)}\n]|$|\w+=))",
            r"\b[\w-]{1,40} ?[:=] ?[\w.(), -]{0,24};",
            r"(?i:\bezgif\.com\S*|https?://(?:www\.)?(?:ezgif|imgflip|imagemagick|matplotlib)\S*)",
            r"(?i:\bfile source: https?://commons\.wikimedia\.org/\S*)",
            r"\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\b",
            r"\b[AP]M\b|\bat(?= \d)",
            # Versions, serial numbers and file names.
            r"(?<![\w.\\-])[\w.\\-]{0,40}\d[\w.\\-]{0,40}(?![\w.\\-])",
        )
    ),
    re.ASCII,
)
_ADDRESS = re.compile(r"(?:https?://|www\.)\S+")
_WORD = re.compile(r"[^\W\d_]{2,}|[^\0-\u2e7f]")


def own_words(text: str) -> list[str]:
    """The words of `text` that a tool would not have written.

    Taking words away, rather than matching whole phrases, means that a message cannot shelter
    behind "Created with GIMP".
    """
    words = _WORD.findall(_ADDRESS.sub("address", _NOT_WORDS.sub(" ", text)).lower())
    spelt_out = re.findall(r"\b(?:[a-z][ .-]){2,}[a-z]\b", text, re.IGNORECASE)
    return [word for word in words if word not in _KNOWN_WORDS] + spelt_out
