"""What counts as a word, and what is matched one character at a time."""

import regex

_UNSPACED = (
    r"\p{Han}\p{Hiragana}\p{Katakana}ー\p{Bopomofo}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
    r"\p{Tibetan}\p{Yi}\p{Javanese}\p{Balinese}\p{Tai_Tham}"
)
# Set operations: patterns that use these need regex.V1.
LETTER = rf"[[\p{{L}}\p{{M}}]--[{_UNSPACED}]]"
WORD_CHARACTER = rf"[[\p{{L}}\p{{M}}\p{{Nd}}]--[{_UNSPACED}]]"
SKIN_TONES = "🏻🏼🏽🏾🏿"

_WORD = rf"{WORD_CHARACTER}++(?:\p{{Cf}}++{WORD_CHARACTER}++)*+"
_SIGN = rf"\p{{Regional_Indicator}}{{2}}|[{_UNSPACED}]\p{{M}}*+|\S[{SKIN_TONES}]?"

# Text is a row of atoms: words, and signs (a symbol, an emoji, a character of an unspaced script).
ATOM = regex.compile(rf"({_WORD})|{_SIGN}", regex.V1)
UNSPACED = regex.compile(rf"[{_UNSPACED}]")
