import re
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from frontend_plugins import FrontendError
from frontend_plugins.breaks.chunks import CHUNKS, EDGE, KINDS, compile_rule, required_choices
from frontend_plugins.settings import Settings

EXAMPLES = [
    ("general_noun", "他带来三箱新鲜水果。", "三箱新鲜水果"),
    ("tight_noun", "他担心价格变化。", "价格变化"),
    ("word_noun", "工程师们都来了。", "工程师们"),
    ("organisation", "他在交通部公路局上班。", "交通部公路局"),
    ("address", "请寄到高雄市苓雅区。", "高雄市苓雅区"),
    ("title_name", "记者采访了教授丁大卫。", "教授丁大卫"),
    ("tight_time", "会议在10月15日举行。", "10月15日"),
    ("time", "他在2024年10月15日下午出发。", "2024年10月15日下午"),
    ("coordinate_noun", "院里养着鸡猫狗。", "鸡猫狗"),
    ("tight_coordinate", "他研究德俄关系。", "德俄"),
    ("emphatic", "他自己也不明白。", "他自己"),
    ("general_verb", "我们必须立刻离开。", "必须立刻离开"),
    ("word_verb", "他参加了比赛。", "参加了"),
    ("coordinate_verb", "他们跳舞唱歌。", "跳舞唱歌"),
    ("omitted_numeral", "我想买件衬衫。", "买件"),
    ("quotation", "我读过《围城》。", "《围城》"),
    ("conjunction", "他喜欢音乐和电影。", "音乐和电影"),
    ("de_nominal", "这是老师的意见。", "老师的意见"),
    ("de_adjectival", "她有美丽的眼睛。", "美丽的眼睛"),
    ("de_adverbial", "他认真地检查机器。", "认真地检查机器"),
    ("de_elliptic", "我担心的是天气。", "我担心的是天气"),
    ("dunhao_short_pair", "中、美两国签字。", "中、美"),
    ("dunhao_uneven_pair", "支持大、中型企业。", "大、中型企业"),
    ("dunhao_pair", "他买了苹果、香蕉。", "苹果、香蕉"),
    ("dunhao_short_series", "东、南、西、北都去过。", "东、南、西、北"),
    ("dunhao_series", "他买了苹果、香蕉、葡萄。", "苹果、香蕉、葡萄"),
    ("dunhao_item", "二、按时休息。", "二、"),
]


def chunks_of(utterance):
    return [(c.kind, utterance.text[c.start : c.end]) for s in utterance.sentences for c in s.chunks]


@pytest.mark.parametrize(("kind", "text", "span"), EXAMPLES)
def test_each_kind_is_found(frontend, kind, text, span):
    assert (kind, span) in chunks_of(frontend().process(text))


def test_the_examples_cover_every_kind():
    assert {kind for kind, _, _ in EXAMPLES} == set(KINDS[1:])


def test_both_scripts_get_the_same_chunks(frontend):
    simplified = frontend().process("经济部长和银行经理的意见已经公开了。").sentences[0].chunks
    assert (
        simplified
        and frontend("zh-TW").process("經濟部長和銀行經理的意見已經公開了。").sentences[0].chunks
        == simplified
    )


PIECES = "老师 的 和 、 ， 很 大 我 自己 三 个 了 是 “ ” 公司 李 研究 地 。 iPhone 20 们".split() + [
    " ",
    "\n",
]


@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_chunks_nest_and_their_offsets_are_their_words(frontend, text):
    for sentence in frontend().process(text).sentences:
        around = []
        for chunk in sentence.chunks:
            words = sentence.words[chunk.first : chunk.stop]
            assert (chunk.start, chunk.end) == (words[0].start, words[-1].end)
            around = [outer for outer in around if outer.stop > chunk.first]
            assert all(outer.first <= chunk.first and chunk.stop <= outer.stop for outer in around)
            assert chunk.depth == len(around)
            around.append(chunk)


def test_a_user_can_give_a_word_its_class(frontend, with_table):
    text = "請來掌門張無忌。"
    assert "title_name" not in dict(chunks_of(frontend().process(text)))
    changed = with_table("word_classes", "word,class", "掌門,title")
    assert ("title_name", "掌門張無忌") in chunks_of(changed.process(text))


def test_a_user_can_add_a_rule_and_turn_one_off(with_table):
    header = "pattern\tbefore\tafter\tkind\tbecomes"
    rows = (
        "pronoun verb2\tedge\t\tgeneral_verb\tverb",
        "verb|direction measure1\t\tnominal|adjective|action\tnone",
    )
    changed = with_table("chunks", header, *rows)
    assert ("general_verb", "他离开") in chunks_of(changed.process("他离开。"))
    assert "omitted_numeral" not in dict(chunks_of(changed.process("我想买件衬衫。")))


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("noun gerund", "'gerund' is not a word class"),
        ("(noun verb", "closing bracket"),
        ("noun verb)", "no partner"),
        ("(noun+ verb)+", "inside brackets"),
        ("noun?", "at least one word"),
        ("noun edge", "no edge"),
        ("any+ any+ any+ any+ de", "three times at most"),
    ],
)
def test_a_bad_pattern_names_its_line_and_cause(with_table, pattern, cause):
    with pytest.raises(FrontendError, match=rf"chunks\.tsv:2: .*{cause}"):
        with_table("chunks", "pattern\tkind", f"{pattern}\ttight_noun")


def test_the_short_cuts_change_no_rule():
    random = Random(0)
    for (pattern, before, after, *_), origin in CHUNKS.load(Settings()):
        plain = re.compile((before and f"(?<={before})") + pattern + (after and f"(?={after})"))
        quick, needs = compile_rule(pattern, before, after), required_choices(pattern)
        choices = re.findall(r"\[\^?([^]]+)\]", before + pattern + after)
        strays = [EDGE, *map(chr, range(0x82, 0xA0))]
        # The rule's own classes in their order, some left out, repeated or replaced by others
        text = "".join(
            random.choice(random.choice([choice, choice, choice, strays])) * random.choice([0, 1, 1, 1, 2])
            for choice in choices * 3000
        )
        matches = list(plain.finditer(text))
        assert matches, origin.source
        assert [m.span() for m in quick.finditer(text)] == [m.span() for m in matches], origin.source
        assert all(set(match[0]) & set(need) for match in matches for need in needs), origin.source
