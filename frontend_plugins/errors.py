"""The one exception that bad input raises."""

import importlib
from types import ModuleType


class FrontendError(ValueError):
    """Bad text, settings, tables or model files, or a failing plugin. The message is one line."""


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise FrontendError(f"{module} is missing: pip install 'tts-frontend-plugins[{extra}]'") from error
