import pytest

from frontend_plugins import Frontend


@pytest.fixture
def with_tables(tmp_path):
    """Build a Frontend with the user's tables, given as name=text."""

    def build(locale="zh-CN", markup=False, **tables):
        for name, text in tables.items():
            (tmp_path / f"{name}.tsv").write_text(text, "utf-8")
        return Frontend(locale, rules=[tmp_path], markup=markup)

    return build


@pytest.fixture(scope="session")
def say():
    """Give a text's surface pinyin, or another field of its syllables, as one string."""
    return lambda frontend, text, field="surface": " ".join(
        str(getattr(syllable, field)) for syllable in frontend.process(text).syllables
    )
