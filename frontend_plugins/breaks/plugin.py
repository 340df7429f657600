"""Placeholder: this stage is not built yet."""

from typing import Any


class Chunks:
    def __init__(self, settings: Any) -> None:
        pass


class Breaks:
    def __init__(self, settings: Any) -> None:
        pass
