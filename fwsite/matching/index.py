"""Filters compiled into a tree, and the one search that finds them in a reading."""

from collections.abc import Iterable
from itertools import pairwise

import regex

from fwsite.matching.filter_words import FilterWords
from fwsite.matching.filters import Atom, parse_filter
from fwsite.text import Reading
from fwsite.text.folding import fold
from fwsite.text.scripts import ATOM, SKIN_TONES, UNSPACED, unify
from fwsite.text.unmasking import TAG

Sighting = tuple[int, int, str]  # a stretch of the reading's text, and a key that it can be read as
Hit = tuple[int, int, str]  # a stretch of the original text, and the filter that it matches

# What may stand before an atom. An edge of the tree is one of these followed by the atom's key.
_TOUCHING, _SPACE, _WORD_BREAK, _SPACER = "0", "1", "2", "3"
_EMPHASIS = rf"(?:[*_~`]|\|\||{TAG}){{0,8}}"
_GAPS = {
    _TOUCHING: regex.compile(""),
    _SPACE: regex.compile(r"\s*"),
    _WORD_BREAK: regex.compile(rf"{_EMPHASIS}(?:[-–]\r?\n|[-–]|\s*){_EMPHASIS}"),
    # Between Chinese or Japanese characters: a line break after a lone one, or any sign that
    # does not end a clause.
    _SPACER: regex.compile(r"(?<=(?:^|\n).)[\r\n]++|[^\p{L}\r\n,;:。、]{0,3}"),
}
_FULL_WIDTH_STOP = regex.compile("[！？]")  # folding makes these look like inserted signs
_POSSESSIVE = regex.compile(r"'s(?![^\W_])")
# What turns a word into another: don't, and the Japanese for "only", which starts like an insult.
_GOES_ON = regex.compile(r"(?<=n)'t(?![^\W_])|(?<=ばか)り")
_APOSTROPHE = regex.compile(r"(?<=\p{L}')")
_CLITICS = frozenset(("s", "t", "d", "m", "ll", "re", "ve"))


class _Node:
    __slots__ = ("edges", "filters")

    def __init__(self) -> None:
        self.filters: tuple[str, ...] = ()
        self.edges: dict[str, _Node] | None = None


class Index:
    """A tree of filters, one atom a level, so that a search costs the same for any number."""

    def __init__(self, filters: Iterable[str], *, exact: bool) -> None:
        self.exact = exact
        self._words = FilterWords()
        self._run_together = FilterWords()  # phrases without their spaces, for "b a d d o g"
        self._signs: set[str] = set()
        self._roots: dict[str, _Node] = {}
        for word in filters:
            self._add_filter(word)
        self._words.finish()
        self._run_together.finish()
        self._sign_starts = {sign[0] for sign in self._signs}

    def _add_filter(self, word: str) -> None:
        folded = fold(word, "exact").text if self.exact else unify(fold(word).text)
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

    def _add_atom(self, atom: Atom, ends_word: bool) -> str:
        if not atom.is_word:
            self._signs.add(atom.text)
            return atom.text
        key = "*" * atom.open_start + atom.text + "*" * atom.open_end
        inflect = ends_word and not self.exact
        if not inflect and not atom.open_start:
            key = "=" + key
        self._words.add(key, atom.text, inflect=inflect)
        return key

    def _gap(self, before: Atom, atom: Atom) -> str:
        unspaced = [bool(UNSPACED.match(each.text)) for each in (before, atom)]
        if atom.after_space:
            is_word = (before.is_word or unspaced[0]) and (atom.is_word or unspaced[1])
            return _WORD_BREAK if is_word else _SPACE
        return _SPACER if all(unspaced) and not self.exact else _TOUCHING

    def search(self, reading: Reading) -> list[Hit]:
        """Return every hit. One filter may be hit more than once in the same place."""
        sightings = self._plain_words(reading)
        if reading.suspects:
            sightings = _without_fragments(sightings, reading) + self._disguised_words(reading)
        if self._signs and not self._sign_starts.isdisjoint(reading.text):
            sightings += self._plain_signs(reading)
        return self._hits(reading, sightings) if sightings else []

    def _hits(self, reading: Reading, sightings: list[Sighting]) -> list[Hit]:
        hits = []
        starting_at: dict[int, list[Sighting]] = {}
        for start, end, key in sightings:
            if not (root := self._roots.get(key)):
                continue
            completed = [(end, root)]
            if root.edges:
                starting_at = starting_at or _by_start(sightings)
                completed += _follow(root, end, reading, starting_at)
            for last, node in completed:
                if node.filters and (stop := self._word_end(reading.text, start, last)):
                    first, stop = reading.span(start, stop)
                    for word in node.filters:
                        hits.append((first, stop, word))
        return hits

    def _plain_words(self, reading: Reading) -> list[Sighting]:
        spaced = reading.spaced
        words = spaced.split()
        known = self._words.spellings.keys() & words
        if self._words.has_wildcards:
            known.update(self._words.wildcard_words(spaced))
        if not known:
            return []
        sightings = []
        end = 0
        for word in filter(known.__contains__, words):
            # `spaced` is the text moved right by one, so the space before a word is at its start.
            start = spaced.find(f" {word} ", end)
            end = start + len(word)
            for key in self._words.plain(word):
                sightings.append((start, end, key))
        return sightings

    def _disguised_words(self, reading: Reading) -> list[Sighting]:
        sightings = []
        known: dict[tuple[str, str], set[str]] = {}  # a hostile text repeats itself
        for suspect in reading.suspects:
            if (keys := known.get(suspect[2:])) is None:
                keys = known[suspect[2:]] = self._words.disguised(suspect)
                if suspect.disguise in ("rejoined", "spelled") and self._run_together.spellings:
                    keys |= self._run_together.disguised(suspect)
            sightings += [(suspect.start, suspect.end, key) for key in keys]
        return sightings

    def _plain_signs(self, reading: Reading) -> list[Sighting]:
        return [
            (atom.start(), atom.end(), sign)
            for atom in ATOM.finditer(reading.text)
            for sign in self._signs.intersection((atom[0], atom[0].rstrip(SKIN_TONES)))
        ]

    def _word_end(self, text: str, start: int, end: int) -> int:
        """Return where a hit ends with its possessive, or 0 if it is part of another word."""
        if end - start < 3 and text[start:end] in _CLITICS and _APOSTROPHE.match(text, start):
            return 0  # you're
        following = text[end : end + 1]
        if following != "'" and not following.isalpha():
            return end
        if _GOES_ON.match(text, end):
            return 0
        if text[end - 1] in "$@" and end - start > 1 and following != "'":
            return 0  # a$$ume
        return end + 2 if not self.exact and _POSSESSIVE.match(text, end) else end


def _without_fragments(sightings: list[Sighting], reading: Reading) -> list[Sighting]:
    """A part of a word that markup cut up counts only for a wildcard, or before a sign."""
    starts = {each.start for each in reading.suspects if each.disguise == "fragment"}
    return [
        each for each in sightings if each[0] not in starts or each[2][0] == "=" or "*" in each[2]
    ]


def _by_start(sightings: list[Sighting]) -> dict[int, list[Sighting]]:
    starting_at: dict[int, list[Sighting]] = {}
    for sighting in sightings:
        starting_at.setdefault(sighting[0], []).append(sighting)
    return starting_at


def _follow(
    root: _Node, end: int, reading: Reading, starting_at: dict[int, list[Sighting]]
) -> list[tuple[int, _Node]]:
    """Walk down the tree for as long as the text keeps up. Return each node, and where it ends."""
    reached: list[tuple[int, _Node]] = []
    states = {(end, root)}
    while states and len(starting_at) > 1:
        following = set()
        for at, node in states:
            for gap, pattern in _GAPS.items() if node.edges else ():
                resumes = pattern.match(reading.text, at).end()  # every gap may be empty
                for _, next_end, key in starting_at.get(resumes, ()):
                    child = node.edges and node.edges.get(gap + key)
                    if child and not (gap == _SPACER and _ends_clause(reading, at, resumes)):
                        following.add((next_end, child))
        reached += following
        states = following
    return reached


def _ends_clause(reading: Reading, start: int, end: int) -> bool:
    return bool(_FULL_WIDTH_STOP.search(reading.original, *reading.span(start, end)))
