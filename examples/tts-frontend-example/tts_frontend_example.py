"""An example plugin: a house style for one reading and one break, and an output format."""

from collections.abc import Callable

from frontend_plugins import Syllable, Utterance, Word, hookimpl


@hookimpl
def tts_choose_reading(syllable: Syllable) -> str | None:
    """Say 谁 in the formal way."""
    return "shui2" if syllable.text in ("谁", "誰") else None


@hookimpl
def tts_choose_break(word: Word, syllable: Syllable) -> str | None:
    """Pause after 注意."""
    return "#3" if word.normal == "注意" and syllable is word.syllables[-1] else None


@hookimpl
def tts_formats() -> dict[str, Callable[[Utterance], str]]:
    return {"seconds": lambda utterance: f"{sum(s.duration + s.pause for s in utterance.syllables):.2f}"}
