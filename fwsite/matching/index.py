"""Filters compiled into a tree, and the walk that finds them in folded text."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from fwsite.matching.filters import Atom, parse_filter
from fwsite.matching.lexicon import Lexicon
from fwsite.matching.unmasking import TAG, Suspect, Unmasked, spelled_out, unmask
from fwsite.text.folding import Folded, fold, fold_exactly
from fwsite.text.scripts import ATOM, SKIN_TONES, UNSPACED

Reading = tuple[int, int, str]  # a stretch of folded text, and the key it can be read as
Hit = tuple[int, int, str]  # a stretch of folded text, and the filter it matches

# What may stand before an atom. An edge of the tree is one of these followed by the atom's key.
_TOUCHING, _SPACE, _WORD_BREAK, _SPACER = "0", "1", "2", "3"
_EMPHASIS = rf"(?:[*_~`]|\|\||{TAG}){{0,8}}"
_GAPS = {
    _TOUCHING: re.compile(""),
    _SPACE: re.compile(r"\s*"),
    _WORD_BREAK: re.compile(rf"{_EMPHASIS}(?:[-–]\r?\n|[-–]|\s*){_EMPHASIS}"),
    _SPACER: re.compile(r"[ .*_~·・-]{0,3}"),
}
_POSSESSIVE = re.compile(r"'s(?![^\W_])")
_NEGATION = re.compile(r"(?<=n)'t(?![^\W_])")
CLITICS = frozenset(("s", "t", "d", "m", "ll", "re", "ve"))


class _Node:
    __slots__ = ("edges", "filters")

    def __init__(self) -> None:
        self.filters: tuple[str, ...] = ()
        self.edges: dict[str, _Node] | None = None


class Index:
    """A tree of filters, one atom a level, so that a search costs the same for any number."""

    def __init__(self, filters: Iterable[str], *, exact: bool) -> None:
        self.exact = exact
        self.fold = fold_exactly if exact else fold
        self.lexicon = Lexicon()
        self.wordless_starts: set[str] = set()  # first characters of filters such as ":)"
        # A filter of several atoms needs one of these keys, with one of that key's companions.
        self.anchors: dict[str, set[str]] = {}
        self._run_together = Lexicon()  # phrases without their spaces, for "b a d d o g"
        self._signs: set[str] = set()
        self._roots: dict[str, _Node] = {}
        for word in filters:
            self._add_filter(word)
        self.lexicon.finish()
        self._run_together.finish()

    def single_word_filters(self) -> dict[str, tuple[str, ...]]:
        return {key: tuple(sorted(node.filters)) for key, node in self._roots.items()}

    def _add_filter(self, word: str) -> None:
        folded = self.fold(word).text
        if not (atoms := parse_filter(folded)):
            return
        self._add_atoms(word, atoms)
        if self.exact or len(atoms) == 1:
            return
        if "'" in folded and " " in folded:  # alone, "he'll" would turn into another word
            self._add_atoms(word, parse_filter(folded.replace("'", "")) or atoms)
        if all(atom.is_word for atom in atoms):
            joined = "".join(atom.text for atom in atoms)
            self._run_together.add(" " + joined, joined, inflect=False)
            self._roots.setdefault(" " + joined, _Node()).filters += (word,)

    def _add_atoms(self, word: str, atoms: list[Atom]) -> None:
        # "dog" is inflected in "dog bowl" but not in "dog.example" or "dog's".
        ends_word = [*(atom.after_space for atom in atoms[1:]), True]
        keys = [self._add_atom(atom, ends) for atom, ends in zip(atoms, ends_word, strict=True)]
        node = self._roots.setdefault(keys[0], _Node())
        for (before, atom), key in zip(pairwise(atoms), keys[1:], strict=True):
            node.edges = node.edges or {}
            node = node.edges.setdefault(self._gap(before, atom) + key, _Node())
        if word not in node.filters:
            node.filters += (word,)
        words = [key for atom, key in zip(atoms, keys, strict=True) if atom.is_word]
        if not words:
            self.wordless_starts.add(keys[0][0])
        elif len(atoms) > 1:
            rarest = sorted(words, key=len)[-2:]  # long words are rare
            self.anchors.setdefault(rarest[-1], set()).add(rarest[0])

    def _add_atom(self, atom: Atom, ends_word: bool) -> str:
        if not atom.is_word:
            self._signs.add(atom.text)
            return atom.text
        key = "*" * atom.open_start + atom.text + "*" * atom.open_end
        inflect = ends_word and not self.exact
        if not inflect and not atom.open_start:
            key = "=" + key
        self.lexicon.add(key, atom.text, inflect=inflect)
        return key

    def _gap(self, before: Atom, atom: Atom) -> str:
        unspaced = [bool(UNSPACED.match(each.text)) for each in (before, atom)]
        if atom.after_space:
            is_word = (before.is_word or unspaced[0]) and (atom.is_word or unspaced[1])
            return _WORD_BREAK if is_word else _SPACE
        return _SPACER if all(unspaced) and not self.exact else _TOUCHING

    def unmask(self, original: str, folded: Folded) -> tuple[set[Reading], set[int]]:
        """Return the readings of disguised words, and where fragments of words start."""
        found = Unmasked(list(spelled_out(folded.text)), set())
        unmask(original, folded, 0, len(folded.text), found)
        return self.read_suspects(found.suspects), found.fragments

    def read_suspects(self, suspects: Iterable[Suspect]) -> set[Reading]:
        readings: set[Reading] = set()
        known: dict[tuple[str, bool, bool], set[str]] = {}
        for suspect in suspects:
            if (keys := known.get(spelling := suspect[2:])) is None:
                keys = known[spelling] = self._keys_of(suspect)
            readings.update((suspect.start, suspect.end, key) for key in keys)
        return readings

    def _keys_of(self, suspect: Suspect) -> set[str]:
        if suspect.starred:
            return set(self.lexicon.starred(suspect.letters))
        keys = {*self.lexicon.plain(suspect.letters), *self.lexicon.disguised(suspect.letters)}
        if suspect.rejoined and self._run_together.spellings:
            keys.update(self._run_together.disguised(suspect.letters))
        return keys

    def search(self, original: str, folded: Folded) -> Iterator[Hit]:
        """Yield every hit. One filter may be hit more than once in the same place."""
        text = folded.text
        readings, fragments = (set(), set()) if self.exact else self.unmask(original, folded)
        readings.update(self._plain_readings(text, fragments))
        starting_at: dict[int, list[Reading]] = {}
        for reading in readings:
            starting_at.setdefault(reading[0], []).append(reading)
        for start, end, key in readings:
            if root := self._roots.get(key):
                for last, word in _follow(root, end, text, starting_at):
                    if stop := self.word_end(text, start, last):
                        yield start, stop, word

    def _plain_readings(self, text: str, fragments: set[int]) -> Iterator[Reading]:
        for atom in ATOM.finditer(text):
            if word := atom[1]:
                for key in self.lexicon.plain(word):
                    if atom.start() not in fragments or "*" in key or key[0] == "=":
                        yield atom.start(), atom.end(), key
            elif self._signs:
                for sign in self._signs.intersection((atom[0], atom[0].rstrip(SKIN_TONES))):
                    yield atom.start(), atom.end(), sign

    def word_end(self, text: str, start: int, end: int) -> int:
        """Return where a hit ends with its possessive, or 0 if it is part of another word."""
        if _NEGATION.match(text, end):  # don't
            return 0
        follows_apostrophe = start > 1 and text[start - 1] == "'" and text[start - 2].isalpha()
        if follows_apostrophe and text[start:end] in CLITICS:  # you're
            return 0
        if text[end - 1] in "$@" and end - start > 1 and text[end : end + 1].isalpha():
            return 0  # a$$ume
        return end + 2 if not self.exact and _POSSESSIVE.match(text, end) else end


def _follow(
    root: _Node, end: int, text: str, starting_at: dict[int, list[Reading]]
) -> Iterator[tuple[int, str]]:
    """Walk down the tree for as long as the text keeps up, yielding each filter completed."""
    states = {(root, end)}
    while states:
        following = set()
        for node, at in states:
            for word in node.filters:
                yield at, word
            if not node.edges:
                continue
            for gap, pattern in _GAPS.items():
                between = pattern.match(text, at)
                assert between  # every gap may be empty
                for _, next_end, key in starting_at.get(between.end(), ()):
                    if child := node.edges.get(gap + key):
                        following.add((child, next_end))
        states = following
