"""Faults that users met in other frontends, and more sentences of each kind. All are model-labelled."""

import json
import re
from pathlib import Path

import pytest

HERE = Path(__file__).parent
CASES = [json.loads(line) for line in (HERE / "cases.jsonl").read_text("utf-8").splitlines()]
KINDS = [line.split("\t") for line in (HERE / "kinds.tsv").read_text("utf-8").splitlines()[1:]]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["kind"])
def test_a_reported_fault(frontend, case):
    start = case["text"].index(case["span"])
    syllables = frontend(case["locale"]).process(case["text"]).syllables
    said = [s for s in syllables if start <= s.start < start + len(case["span"])]
    if "pinyin" in case:
        assert [syllable.surface for syllable in said] == case["pinyin"]
    else:
        assert "".join(syllable.text for syllable in said) in case["spoken"]


@pytest.mark.parametrize("kind", sorted({kind for kind, _, _ in KINDS}))
def test_a_kind_of_fault(frontend, kind):
    """In kinds.tsv, the surface pinyin that is expected follows its character."""
    wrong = []
    for _, locale, marked in (row for row in KINDS if row[0] == kind):
        pairs = re.findall(r"(\D)([a-z]+\d)?", marked)
        utterance = frontend(locale).process("".join(character for character, _ in pairs) + "。")
        said = {syllable.start: syllable.surface for syllable in utterance.syllables}
        wrong += [(marked, said.get(i)) for i, (_, want) in enumerate(pairs) if want and said.get(i) != want]
    assert not wrong
