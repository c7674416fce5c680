"""Turn text that was written upside down, as in "ʇoᴉpᴉ", the right way up."""

import re

_TURNED = {
    "a": "ɐ∀ꓯ", "b": "ꓭᗺ", "c": "ɔƆꓛ", "d": "ꓷᗡ", "e": "ǝəƎꓱ", "f": "ɟℲꓞ", "g": "ƃᵷɓ⅁ꓨ",
    "h": "ɥ", "i": "ᴉ", "j": "ɾꓩ", "k": "ʞꞰꓘ⋊", "l": "ꞁʃ⅂˥ꓶ", "m": "ɯ", "p": "Ԁꓒ", "r": "ɹᴚꓤ",
    "t": "ʇꞱ⊥┴ꓕ", "u": "∩ꓵ", "v": "ʌꓥ", "w": "ʍ", "y": "ʎ⅄",
}  # fmt: skip
_TELLING = "".join(_TURNED.values())
# These are ordinary characters too, so they are turned only in the company of the others.
_EITHER_WAY = dict(
    zip("bdpqnulosxzHINOSXZMWBDKıןפΛ¡¿˙‾,'", "qpdbunlosxzhinosxzwmbdkilgv!?._',", strict=True)
)
_UPRIGHT = str.maketrans(_EITHER_WAY | {c: letter for letter in _TURNED for c in _TURNED[letter]})

TURNED_LETTER = re.compile(f"[{_TELLING}]")

_LETTERS = _TELLING + "".join(_EITHER_WAY) + "\u0323"  # some put a dot under the dotless i
_WORD = rf"(?<![^\W_])[{_LETTERS}]++(?![^\W_])"
_RUN = re.compile(rf"(?<![{_LETTERS}]){_WORD}(?: +{_WORD})*")


def turned_upright(text: str, order: list[int]) -> tuple[str, list[int]]:
    """`order` gives the place that each character came from, and is turned with the text."""
    characters, order = list(text), list(order)
    for run in _RUN.finditer(text):
        words = [word for word in re.finditer("[^ ]+", run[0]) if TURNED_LETTER.search(word[0])]
        if words:
            # Beside a single turned word, "so" is more likely itself than "os".
            alone = [run.start() + edge for edge in words[0].span()]
            start, end = alone if len(words) == 1 else run.span()
            characters[start:end] = text[start:end][::-1].translate(_UPRIGHT)
            order[start:end] = reversed(order[start:end])
    return "".join(characters), order
