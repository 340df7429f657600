"""Placeholder: this stage is not built yet."""

from typing import Any


class MandarinSandhi:
    def __init__(self, settings: Any) -> None:
        pass
