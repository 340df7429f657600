import os
from functools import cache
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from frontend_plugins import Frontend
from frontend_plugins.cli import main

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
