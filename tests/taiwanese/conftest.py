import pytest

from frontend_plugins import Frontend


@pytest.fixture(scope="session")
def say(frontend):
    """Give one field of each syllable, joined by spaces."""

    def run(text, field="surface", using=None, **settings):
        syllables = (using or frontend("nan-TW", **settings)).process(text).syllables
        return " ".join(str(getattr(syllable, field)) for syllable in syllables)

    return run


@pytest.fixture
def with_tables(tmp_path):
    """Make a Frontend with tables of the user's own, each given as lines of cells parted by commas."""

    def make(tables, **settings):
        for name, text in tables.items():
            (tmp_path / f"{name}.csv").write_text(text, "utf-8")
        return Frontend("nan-TW", rules=[tmp_path], **settings)

    return make
