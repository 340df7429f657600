"""Word segmentation by the most probable path through a dictionary: jieba's method without its HMM.

jieba builds a table of every prefix of every word, which takes a second and 60 MB. Searching the sorted
lines of the dictionary gives the same words with no table to build.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np


class Segmenter:
    """``lines`` are ``word count tag``, as in jieba's dictionary."""

    def __init__(self, lines: list[str], total: float) -> None:
        lines.sort()
        lines.append("\U0010ffff")  # stops every search
        self._lines: Sequence[str] = lines
        self._log_total = math.log(total)
        self._heads: dict[str, tuple[int, int, float, str]] = {}

    def add(self, word: str, tag: str, count: int | None, default_count: int) -> None:
        """Add or change a word, before any is split. A known one keeps what is not given."""
        known = self.lookup(word)
        old_count, old_tag = known or (default_count, "n")
        place = bisect_left(self._lines, word + " ")
        line = f"{word} {old_count if count is None else count} {tag or old_tag}"
        assert isinstance(self._lines, list), "the segmenter is in use"
        self._lines[place : place + bool(known)] = [line]

    def lookup(self, word: str) -> tuple[int, str] | None:
        """Return a word's count and tag."""
        line = self._lines[bisect_left(self._lines, word + " ")].split(" ")
        return (int(line[1]), line[2]) if line[0] == word else None

    def entries(self) -> Iterator[list[str]]:
        """Yield each word with its count and tag, as written."""
        return (line.split(" ") for line in self._lines[:-1])

    def split(self, text: str) -> list[tuple[int, int, str]]:
        """Return each word's start, stop and tag. A character that is not in the dictionary is tagged x."""
        seconds, lines, heads, log_total = self._index[1], self._lines, self._heads, self._log_total
        size = len(text)
        scores = [0.0] * (size + 1)
        best = [(0, 0, "")] * size
        for start in range(size - 1, -1, -1):
            low, high, weight, tag = heads.get(text[start]) or self._head(text[start])
            score, stop = weight + scores[start + 1], start + 1
            low = seconds.find(text[stop], low, high) if stop < size else -1
            for end in range(start + 2, size + 1) if low >= 0 else ():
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

    @cached_property
    def _index(self) -> tuple[np.ndarray, str]:
        """The code of each line's first character, and each line's second character."""
        self._lines = tuple(self._lines)  # the garbage collector walks a list, but leaves a tuple alone
        codes = np.array(self._lines, "<U2").view("<u4")
        return codes[::2].astype(np.intp), codes[1::2].tobytes().decode("utf-32-le", "surrogatepass")

    def _head(self, character: str) -> tuple[int, int, float, str]:
        """Return the range of the lines that start with a character, and its weight and tag as a word."""
        low, high = self._index[0].searchsorted((ord(character), ord(character) + 1)).tolist()
        word, *entry = self._lines[low].split(" ")
        count, tag = entry if word == character else ("1", "x")
        head = self._heads[character] = low, high, math.log(int(count) or 1) - self._log_total, tag
        return head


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
