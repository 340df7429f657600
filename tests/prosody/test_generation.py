import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frontend_plugins import Frontend, hookimpl
from frontend_plugins.errors import FrontendError
from frontend_plugins.phonology.contour import coefficients, contour

TEXT = "今天下午天气很好，我们打算一起去河边的公园散步。你要不要来？"
TAIWANESE = "今仔日天氣真好，咱做伙來去公園散步。"
TEXTS = {"zh-CN": TEXT, "zh-TW": TEXT, "nan-TW": TAIWANESE}
everywhere = pytest.mark.parametrize("locale", TEXTS)
both_sets = pytest.mark.parametrize("open_data", [False, True])


def prosody(utterance):
    return [(s.pitch, s.duration, s.pause, s.energy) for s in utterance.syllables]


def levels(utterance):
    return np.array([syllable.pitch[0] for syllable in utterance.syllables])


def test_the_basis_is_orthonormal_and_starts_with_the_mean():
    basis = np.array([contour(row, 25) for row in np.eye(4)])
    assert basis @ basis.T / 25 == pytest.approx(np.eye(4))
    assert coefficients(np.linspace(5.0, 5.4, 30)) == pytest.approx([5.2, 0.1194, 0, 0], abs=1e-4)
    assert [len(contour([5, 1, 1, 1], points)) for points in range(4)] == [0, 1, 2, 3]


@everywhere
@both_sets
@pytest.mark.parametrize("states", ["expected", "viterbi"])
def test_values_are_those_of_a_human_voice(frontend, locale, open_data, states):
    utterance = frontend(locale, open_data=open_data, prosody_states=states).process(TEXTS[locale])
    for syllable in utterance.syllables:
        assert 80 < math.exp(syllable.pitch[0]) < 500
        assert 0.05 < syllable.duration < 0.7
        assert 40 < syllable.energy < 90
        assert {type(value) for value in (*syllable.pitch, syllable.duration, syllable.pause)} == {float}
        assert "prosody" in syllable.decisions
    assert all(sentence.syllables[-1].pause > 0.2 for sentence in utterance.sentences)


@both_sets
@pytest.mark.parametrize("model", ["sentence", "word"])
def test_mandarin_tones_have_their_shapes(frontend, open_data, model):
    speaker = frontend(open_data=open_data, prosody_model=model)
    first, second, third, fourth = (speaker.process(f"说{ma}的").syllables[1].pitch for ma in "妈麻马骂")
    assert first[0] > second[0] > third[0]
    assert second[1] > third[1] and first[1] > fourth[1] < 0


@everywhere
@settings(max_examples=20)
@given(rate=st.floats(1, 15), model=st.sampled_from(["sentence", "word"]))
def test_durations_follow_the_rate(frontend, locale, rate, model):
    syllables = frontend(locale, prosody_model=model).process(TEXTS[locale], rate).syllables
    assert np.mean([s.duration for s in syllables]) == pytest.approx(1 / rate, rel=0.005)
    assert all(s.duration > 0 and s.pause >= 0 for s in syllables)


@everywhere
@both_sets
def test_pauses_grow_as_the_rate_slows(frontend, locale, open_data):
    speaker = frontend(locale, open_data=open_data)
    rates = (15, 8, 6.5, 5.5, 5, 4.5, 3.5, 2, 1)
    totals = [sum(s.pause for s in speaker.process(TEXTS[locale], rate).syllables) for rate in rates]
    assert (np.diff(totals) > 0).all()


@both_sets
def test_a_break_that_is_asked_for_is_heard(frontend, open_data):
    speaker = frontend(markup=True, open_data=open_data)
    said = [speaker.process(f"我们明天{{#{mark}}}坐火车回家").syllables[3] for mark in range(5)]
    pauses = [syllable.pause for syllable in said]
    assert 0 == pauses[0] == pauses[1] < 0.04 < pauses[2] < pauses[3] < pauses[4]
    assert pauses[3] > 0.12
    assert said[3].duration > said[0].duration + 0.03


def test_a_break_that_a_plugin_edits_in_is_heard():
    class Editor:
        @hookimpl
        def tts_after_stage(self, stage, utterance):
            if stage == "sandhi":
                utterance.syllables[0].break_ = "B3"
                utterance.syllables[1].surface = "no such syllable"

    assert Frontend(plugins=[Editor()]).process("我们明天回家").syllables[0].pause > 0.06


@both_sets
def test_no_pause_falls_inside_a_tone_group(frontend, open_data):
    groups = frontend("nan-TW", open_data=open_data).process(TAIWANESE, 2).tone_groups
    assert len(groups) > 1
    assert {syllable.pause for group in groups for syllable in group[:-1]} == {0}


@both_sets
def test_taiwanese_goes_by_the_surface_tone(frontend, open_data):
    speaker = frontend("nan-TW", open_data=open_data)
    changed, kept = speaker.process("好好").syllables  # tone 2, high and falling, turns level
    assert kept.pitch[1] < changed.pitch[1] - 0.02
    checked, unchecked = (speaker.process(f"伊講{word}。").syllables[-1].duration for word in "國光")
    assert checked < 0.9 * unchecked


def test_the_mean_and_the_range_of_the_pitch_can_be_set(frontend):
    low, wide, flat = (frontend(pitch_mean=110, pitch_range=r).process(TEXT) for r in (1, 2, 0))
    assert math.exp(levels(low).mean()) == pytest.approx(110, rel=0.1)
    assert levels(wide).std() == pytest.approx(2 * levels(low).std(), rel=0.01)
    assert {syllable.pitch for syllable in flat.syllables} == {(round(math.log(110), 4), 0, 0, 0)}


@pytest.mark.parametrize(
    ("options", "text", "is_word"),
    [
        ({}, "银行", True),
        ({}, "“银行”。", True),
        ({}, "去银行", False),
        ({"markup": True}, "银{#3}行", False),
        ({"prosody_model": "sentence"}, "银行", False),
        ({"prosody_model": "word"}, "去银行", True),
    ],
)
def test_a_single_word_gets_the_word_model(frontend, options, text, is_word):
    source = frontend(**options).process(text).syllables[0].decisions["prosody"].source
    assert source.endswith("word_prosody.npz") == is_word


def test_a_word_longer_than_any_recorded_still_falls_and_lengthens(frontend):
    syllables = frontend(prosody_model="word").process("中华人民共和国").syllables
    assert syllables[-1].duration == max(s.duration for s in syllables)
    assert syllables[0].pitch[0] > syllables[-1].pitch[0]


def test_the_closure_of_a_stop_is_a_pause_in_an_isolated_word(frontend):
    assert (
        frontend().process("报告").syllables[0].pause > 0.02 > frontend().process("报名").syllables[0].pause
    )


@pytest.mark.parametrize("states", ["expected", "viterbi"])
@settings(max_examples=25)
@given(
    texts=st.lists(st.text("我们银行一点儿花嗯𠮷，。a ", max_size=12), max_size=5),
    rate=st.sampled_from([None, 4]),
)
def test_a_batch_changes_nothing(frontend, states, texts, rate):
    speaker = frontend(prosody_states=states)
    assert [prosody(u) for u in speaker.process_many(texts, rate)] == [
        prosody(speaker.process(text, rate)) for text in texts
    ]


@pytest.mark.parametrize("text", ["我们去银行。", "银行"])
@pytest.mark.parametrize("states", ["expected", "viterbi"])
def test_explaining_gives_reasons_and_changes_nothing(frontend, text, states):
    explained = frontend(explain=True, prosody_states=states).process(text)
    assert prosody(explained) == prosody(frontend(prosody_states=states).process(text))
    assert all("tone" in s.decisions["prosody"].reasons[0] for s in explained.syllables[-2:])


@pytest.mark.parametrize("text", ["他是我的妈妈", "天"])
def test_a_users_row_gives_a_tone_its_shape(tmp_path, frontend, text):
    (tmp_path / "tone_values.tsv").write_text("tone,chao,length\n1,15,2\n", "utf-8")
    ours, theirs = (f.process(text).syllables[0] for f in (frontend(), Frontend(rules=[tmp_path])))
    assert theirs.pitch[1] > ours.pitch[1] + 0.1
    assert theirs.duration > 1.5 * ours.duration
    assert theirs.decisions["prosody"].by == "user"


def test_a_bad_row_is_named(tmp_path):
    (tmp_path / "tone_values.tsv").write_text("tone\tchao\n1\t66\n", "utf-8")
    with pytest.raises(FrontendError, match=r"tone_values.tsv:2: '66' is not a Chao value"):
        Frontend(rules=[tmp_path])
