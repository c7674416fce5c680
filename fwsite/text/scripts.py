"""What counts as a word, and what is matched one character at a time."""

import regex

UNSPACED_SCRIPTS = (
    r"\p{Han}\p{Hiragana}\p{Katakana}ー\p{Bopomofo}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
    r"\p{Tibetan}\p{Yi}\p{Javanese}\p{Balinese}\p{Tai_Tham}"
)
# Set operations: patterns that use these need regex.V1.
LETTER = rf"[[\p{{L}}\p{{M}}]--[{UNSPACED_SCRIPTS}]]"
WORD_CHARACTER = rf"[[\p{{L}}\p{{M}}\p{{Nd}}]--[{UNSPACED_SCRIPTS}]]"
SKIN_TONES = "🏻🏼🏽🏾🏿"

_WORD = rf"{WORD_CHARACTER}++(?:\p{{Cf}}++{WORD_CHARACTER}++)*+"
_SIGN = rf"\p{{Regional_Indicator}}{{2}}|[{UNSPACED_SCRIPTS}]\p{{M}}*+|\S[{SKIN_TONES}]?"

# Text is a row of atoms: words, and signs (a symbol, an emoji, a character of an unspaced script).
ATOM = regex.compile(rf"({_WORD})|{_SIGN}", regex.V1)
_NO_WORD = regex.compile(rf"{_WORD}(*SKIP)(*FAIL)|{_SIGN}|[^ ]", regex.V1)
_ASCII_WORDS = bytes(code if chr(code).isalnum() else ord(" ") for code in range(256))
UNSPACED = regex.compile(rf"[{UNSPACED_SCRIPTS}]")

# The two-letter codes that have a flag.
FLAGS = regex.compile(
    "(?:a[c-gilmoq-uwxz]|b[abd-jl-oq-tvwyz]|c[acdf-ik-ru-z]|d[egjkmoz]|e[aceghr-u]|f[i-kmor]"
    "|g[abd-il-np-uwy]|h[kmnrtu]|i[c-el-oq-t]|j[emop]|k[eg-imnprwyz]|l[a-cikr-vy]|m[ac-hk-z]"
    "|n[ace-gilopruz]|om|p[ae-hk-nr-twy]|qa|r[eosuw]|s[a-eg-or-tvx-z]|t[acdf-hj-ortvwz]"
    "|u[agmnsyz]|v[aceginu]|w[fs]|xk|y[et]|z[amw])+"
)

# Letters that writers use for each other: Russian, Arabic and Persian, and Hebrew at a word's end.
_VARIANTS = str.maketrans("ёأإآٱىیےکةۀہךםןףץ", "еاااايييكهههכמנפצ")
_VARIANTS |= {katakana: katakana - 0x60 for katakana in range(ord("ァ"), ord("ヶ") + 1)}


def unify(folded: str) -> str:
    """Write each letter that has variants in one of them, and katakana as hiragana."""
    return folded if folded.isascii() else folded.translate(_VARIANTS)


def words_alone(text: str) -> str:
    """Put spaces in the place of all that is not a word."""
    if text.isascii():
        return text.encode().translate(_ASCII_WORDS).decode()
    return _NO_WORD.sub(lambda sign: " " * len(sign[0]), text)
