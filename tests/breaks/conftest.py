import pytest

from frontend_plugins import Frontend
from frontend_plugins.utterance import BREAK_LEVELS


@pytest.fixture
def mark_after():
    """Give the mark, 0 to 4, after the first occurrence of some text in an utterance."""

    def find(utterance, text):
        end = utterance.text.index(text) + len(text)
        return BREAK_LEVELS[[s for s in utterance.syllables if s.end == end][-1].break_]

    return find


@pytest.fixture
def with_table(tmp_path):
    """Give a Frontend with one rule table of the user's."""

    def make(name, *lines, **settings):
        (tmp_path / f"{name}.tsv").write_text("\n".join(lines) + "\n", "utf-8")
        return Frontend(rules=[tmp_path], **settings)

    return make
