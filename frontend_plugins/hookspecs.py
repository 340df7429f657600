"""Every hook, in the order of calling. The docstrings are the contract.

An implementation takes any subset of a hook's arguments, by name. Plugins given to ``Frontend`` are asked
first, in the order given, then those found by entry point, then the built-in stages. A plugin may be called
from several threads at once.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

import pluggy

from .utterance import Syllable, Utterance, Word

PROJECT = "frontend_plugins"
hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


# Replacing a stage. A stage gets a batch, so that its trees run over arrays, and edits it in place.
# Return True to say that the work is done, or None to leave it to the next plugin.


@hookspec(firstresult=True)
def tts_split_text(utterances: list[Utterance]) -> bool | None:
    """Stage ``text``: fill ``sentences`` with words, and each spoken word with its syllables.

    A syllable needs only its text and offsets. A spoken word's ``normal`` has one character for each.
    """


@hookspec(firstresult=True)
def tts_pronounce(utterances: list[Utterance]) -> bool | None:
    """Stage ``pronunciation``: set each syllable's ``citation``, unless it has a reading decision.

    Syllables left without a reading become unspoken words of kind ``unknown``.
    """


@hookspec(firstresult=True)
def tts_find_chunks(utterances: list[Utterance]) -> bool | None:
    """Stage ``chunks``: fill each sentence's ``chunks``, and set the breaks that table rows fix."""


@hookspec(firstresult=True)
def tts_predict_breaks(utterances: list[Utterance]) -> bool | None:
    """Stage ``breaks``: set each syllable's ``break_``, unless it has a break decision.

    A sentence ends in B4. Mandarin runs this stage before ``sandhi``, which needs the prosodic words.
    Taiwanese runs it after, because no pause may fall inside a tone group.
    """


@hookspec(firstresult=True)
def tts_apply_sandhi(utterances: list[Utterance]) -> bool | None:
    """Stage ``sandhi``: set ``surface`` and ``sandhi`` where the tone changes, and Taiwanese ``tone_group``.

    Each ``surface`` starts as a copy of the ``citation``.
    """


@hookspec(firstresult=True)
def tts_generate_prosody(utterances: list[Utterance]) -> bool | None:
    """Stage ``prosody``: set ``pitch``, ``duration``, ``energy`` and ``pause``, at each utterance's rate."""


# Overriding one decision. The first answer that is not None wins over our tables and models. Markup and
# the user's tables win over plugins, so the hooks are not asked about what those have settled.


@hookspec(firstresult=True)
def tts_choose_reading(utterance: Utterance, word: Word, syllable: Syllable) -> str | None:
    """Return the citation reading of ``syllable``: numbered pinyin, or Tâi-lô for ``nan-TW``.

    Asked after the ``pronunciation`` stage, so ``syllable.citation`` is our own choice, or empty if we have
    none. Sandhi applies to the answer. A syllable that does not exist is an error.
    """


@hookspec(firstresult=True)
def tts_choose_break(utterance: Utterance, word: Word, syllable: Syllable) -> str | None:
    """Return the break after ``syllable``: a type such as ``"B3"``, or a mark from ``"#0"`` to ``"#4"``.

    Asked before any break is predicted, so the search for the others respects the answer. It is not asked
    about the last syllable of a sentence.
    """


# Editing


@hookspec
def tts_after_stage(stage: str, utterance: Utterance) -> None:
    """Edit ``utterance`` in place after the named stage. Later stages see the edit.

    ``stage`` is text, pronunciation, chunks, breaks, sandhi or prosody. Every implementation is called.
    """


# Output


@hookspec
def tts_formats() -> Mapping[str, Callable[[Utterance], str]]:  # type: ignore[empty-body]
    """Return output formats by name, for ``Frontend.render`` and ``analyze --format``.

    A format takes an utterance and returns its text, with no final newline.
    """
