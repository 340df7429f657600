"""Word segmentation by the most probable path through a dictionary: jieba's method without its HMM.

jieba builds a table of every prefix of every word, which takes a second and 60 MB. Searching the sorted
lines of the dictionary gives the same words with no table to build.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence


class Segmenter:
    """``lines`` are ``word count tag``, as in jieba's dictionary."""

    def __init__(self, lines: list[str], total: float) -> None:
        lines.sort()
        lines.append("\U0010ffff")  # stops every search
        self._lines: Sequence[str] = lines
        self._log_total = math.log(total)
        self._heads: dict[str, tuple[int, str, float, str]] = {}

    def add(self, word: str, tag: str, count: int | None, default_count: int) -> None:
        """Add or change a word. A known word keeps its tag and count where none is given."""
        known = self.lookup(word)
        old_count, old_tag = known or (default_count, "n")
        place = bisect_left(self._lines, word + " ")
        line = f"{word} {old_count if count is None else count} {tag or old_tag}"
        assert isinstance(self._lines, list), "the segmenter is frozen"
        self._lines[place : place + bool(known)] = [line]
        self._heads.clear()

    def freeze(self) -> None:
        """Call this after the last ``add``: the garbage collector walks a list, but leaves a tuple alone."""
        self._lines = tuple(self._lines)

    def lookup(self, word: str) -> tuple[int, str] | None:
        """Return a word's count and tag."""
        line = self._lines[bisect_left(self._lines, word + " ")].split(" ")
        return (int(line[1]), line[2]) if line[0] == word else None

    def split(self, text: str) -> list[tuple[int, int, str]]:
        """Return each word's start, stop and tag. A character that is not in the dictionary is tagged x."""
        lines, heads, log_total, size = self._lines, self._heads, self._log_total, len(text)
        scores = [0.0] * (size + 1)
        best = [(0, 0, "")] * size
        for start in range(size - 1, -1, -1):
            first, seconds, weight, tag = heads.get(text[start]) or self._head(text[start])
            score, stop = weight + scores[start + 1], start + 1
            place = seconds.find(text[stop]) if stop < size else -1
            low, high = first + place, first + len(seconds)
            for end in range(start + 2, size + 1) if place >= 0 else ():
                piece = text[start:end]
                if end > start + 2:
                    low = bisect_left(lines, piece, low, high)
                line = lines[low]
                if not line.startswith(piece):
                    break
                if line[end - start] == " ":
                    _, count, word_tag = line.split(" ")
                    if count != "0" and (rival := math.log(int(count)) - log_total + scores[end]) >= score:
                        score, stop, tag = rival, end, word_tag
            scores[start], best[start] = score, (start, stop, tag)
        words, start = [], 0
        while start < size:
            words.append(best[start])
            start = best[start][1]
        return words

    def split_around(self, text: str, fixed: list[tuple[int, int, str]]) -> list[tuple[int, int, str]]:
        """As ``split``, but keep the ``fixed`` words, which are in order. An empty one is a boundary."""
        if not fixed:
            return self.split(text)
        words, done = [], 0
        for start, stop, tag in [*fixed, (len(text), len(text), "")]:
            words += [(done + a, done + b, found) for a, b, found in self.split(text[done:start])]
            if stop > start:
                words.append((start, stop, tag or (self.lookup(text[start:stop]) or (0, "n"))[1]))
            done = stop
        return words

    def _head(self, character: str) -> tuple[int, str, float, str]:
        """Return a character's first line, the second character of each of its lines, its weight and tag."""
        low = bisect_left(self._lines, character)
        high = bisect_left(self._lines, character + "\U0010ffff", low)
        count, tag = self.lookup(character) or (1, "x")
        seconds = "".join([line[1] for line in self._lines[low:high]])
        self._heads[character] = low, seconds, math.log(count or 1) - self._log_total, tag
        return self._heads[character]


class WordFinder:
    """Finds given words in a text, from the left and the longest first."""

    def __init__(self, words: Iterable[str]) -> None:
        self._words = set(words)
        self._lengths = sorted({len(word) for word in self._words}, reverse=True)

    def find(self, text: str) -> Iterator[tuple[int, int]]:
        start = 0
        while self._words and start < len(text):
            fitting = (n for n in self._lengths if start + n <= len(text))
            length = next((n for n in fitting if text[start : start + n] in self._words), 0)
            if length:
                yield start, start + length
            start += length or 1
