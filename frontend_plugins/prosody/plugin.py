"""Placeholder: this stage is not built yet."""

from typing import Any


class Prosody:
    def __init__(self, settings: Any) -> None:
        pass
