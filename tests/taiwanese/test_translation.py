import pytest


def test_the_papers_sentence(say):
    assert say("我買洗衣機", translate=True) == "gua1 be1 se1 sann7 ki1"


@pytest.mark.parametrize("settings", [{}, {"open_data": True}])
@pytest.mark.parametrize(
    ("mandarin", "taiwanese"),
    [("他昨天在廚房", "伊昨"), ("这个东西", "這个物件"), ("謝謝你", "多謝你"), ("颱風", "風颱")],
)
def test_words_are_replaced(say, mandarin, taiwanese, settings):
    assert say(mandarin, "text", translate=True, **settings).replace(" ", "").startswith(taiwanese)


def test_offsets_point_into_the_mandarin(frontend):
    text = "他們買了25個東西，OK？"
    utterance = frontend("nan-TW", translate=True).process(text)
    written = {s.text: text[s.start : s.end] for s in utterance.syllables}
    assert (written["𪜶"], written["十"], written["物"]) == ("他們", "25", "東")
    assert {i for word in utterance.words for i in range(word.start, word.end)} == set(range(len(text)))


def test_markup_is_not_translated(say):
    assert say("{東西|tang-sai}", "citation", translate=True, markup=True) == "tang1 sai1"


def test_the_users_rows_win(with_tables, say):
    tables = {
        "translations": "mandarin,taiwanese,reading\n番茄,柑仔蜜,kam-á-bi̍t\n謝謝,勞力,lóo-la̍t",
        "lexicon": "word,reading\n東西,tang-sai",
    }
    nan = with_tables(tables, translate=True)
    assert say("番茄，謝謝，東西", "citation", using=nan) == "kam1 a2 bit8 loo2 lat8 tang1 sai1"
