import os
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from frontend_plugins import Frontend, Sentence, Syllable, Word, hookimpl
from frontend_plugins.cli import main
from frontend_plugins.phonology.pinyin import INVENTORY

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def frontend():
    """Give a shared Frontend for a locale and hashable settings: frontend("nan-TW", translate=True)."""
    return cache(Frontend)


@pytest.fixture(scope="session")
def corpora():
    """The folder of public corpora; a test that asks for it skips without them."""
    folder = Path(os.environ.get("TTS_FRONTEND_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("the corpora are absent: set TTS_FRONTEND_DATA to their folder")
    return folder


@pytest.fixture
def command(capsys):
    """Run tts-frontend in this process, and give its exit status, stdout and stderr."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def python(tmp_path):
    """Run Python in a new process, away from the checkout."""

    def run(*arguments, **options):
        return subprocess.run(
            [sys.executable, *map(str, arguments)], capture_output=True, cwd=tmp_path, **options
        )

    return run


@pytest.fixture(scope="session")
def needs():
    """Skip where a system package is absent, except in CI, which installs them all."""

    def check(is_present, package):
        if not is_present:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"apt-get install {package}")

    return check


@pytest.fixture(scope="session")
def every_syllable():
    """A frontend that gives, for any text, every Mandarin syllable in every tone, with and without erhua."""
    readings = [f"{base}{r}{tone}" for base in INVENTORY for r in ("", "r") for tone in range(1, 6)]

    class Inventory:
        @hookimpl
        def tts_after_stage(self, stage, utterance):
            if stage == "prosody":
                syllables = [Syllable("字", 0, 1, reading, reading, duration=0.2) for reading in readings]
                utterance.sentences = [Sentence(0, 1, [Word("字", 0, 1, syllables=[s]) for s in syllables])]

    return Frontend(plugins=[Inventory()])


@pytest.fixture
def recipe(tmp_path, monkeypatch):
    """Run, in tmp_path, the one Python example of a page that has the given word."""

    def run(page, word, **names):
        text = (Path(__file__).parents[1] / "docs" / page).read_text("utf-8")
        (code,) = [code for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL) if word in code]
        monkeypatch.chdir(tmp_path)
        exec(code, names)
        return names

    return run
