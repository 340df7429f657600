"""``train prosody``: from recordings to the sentence model and the word model."""

from .run import OPTIONS, train

__all__ = ["OPTIONS", "train"]
