"""The Taiwanese sandhi stage: decide where tone groups end, then change every other tone."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...hookspecs import hookimpl
from ...learning.modelfile import find_model, load_model
from ...phonology.tailo import Neutral
from ...settings import Settings
from ...tables import Table
from ...taiwanese.layout import Layout
from ...utterance import BREAK_LEVELS, PRECEDENCE, Decision, Utterance
from .model import Prediction, SandhiModel
from .special_cases import CHANGE, FALLBACK, KEEP, NEUTRAL, SPECIAL_CASES, Case, Fallback, SpecialCases
from .tones import TONES, Tones

# The boosted trees know what a row seen a few times knows, and weigh it better.
_LEAST_COUNT = {"paper": 0, "boosted": 50, "tree": float("inf")}
_IN_WORD = Decision("table", "not the last syllable of its word")
_CLAUSE_END = Decision("table", "the end of a clause")
_BEFORE_NEUTRAL = Decision("table", "before a neutral tone")
_BEFORE_A = Decision("table", "before the suffix 仔")
_TRIPLE = Decision("table", "a tripled adjective")
_HYPHEN = Decision("table", "written before a hyphen")
_NOTHING_TO_LEAN_ON = Decision("table", "not neutral, with no full tone before it")
_RUNNER_UP = {KEEP: "change", CHANGE: "keep", NEUTRAL: "keep"}


class Verdicts:
    """Keep, change or neutral for each syllable of a layout, with what decided it."""

    def __init__(self, verdicts: list[str], decision: Decision) -> None:
        self.verdicts = verdicts
        self.decisions = [decision] * len(verdicts)

    def offer(self, index: int, verdict: str, decision: Decision) -> None:
        if PRECEDENCE[decision.by] >= PRECEDENCE[self.decisions[index].by]:
            self.impose(index, verdict, decision)

    def impose(self, index: int, verdict: str, decision: Decision) -> None:
        self.verdicts[index], self.decisions[index] = verdict, decision


class TaiwaneseSandhi:
    @staticmethod
    def tables(settings: Settings) -> list[Table]:
        return [TONES, *SPECIAL_CASES, FALLBACK]

    def __init__(self, settings: Settings) -> None:
        self._explain = settings.explain
        self._tones = Tones(settings)
        self._cases = SpecialCases(settings, _LEAST_COUNT[settings.sandhi_method])
        self._fallback = Fallback(settings)
        self._model = None
        if find_model("sandhi", settings):
            self._model, name = load_model(
                "sandhi", settings, lambda p: SandhiModel(p, settings.sandhi_method)
            )
            self._by_model = Decision("model", name)

    @hookimpl
    def tts_apply_sandhi(self, utterances: list[Utterance]) -> bool:
        layout = Layout(utterances)
        if len(layout):
            plan = self._predict(layout)
            _apply_cases(plan, layout, self._cases.find(layout))
            rules = _apply_word_forms(plan, layout)
            _close_groups(plan, layout)
            self._write(plan, layout, rules)
        return True

    def _predict(self, layout: Layout) -> Verdicts:
        if self._model is None:
            plan = Verdicts([CHANGE] * len(layout), _IN_WORD)
            _apply_cases(plan, layout, self._fallback.find(layout))
            return plan
        prediction = self._model.predict(layout)
        verdicts = np.where(
            prediction.neutral_odds > 0, NEUTRAL, np.where(prediction.keeps > 0.5, KEEP, CHANGE)
        )
        plan = Verdicts(verdicts.tolist(), self._by_model)
        if self._explain:
            plan.decisions = [self._explained(prediction, i, v) for i, v in enumerate(plan.verdicts)]
        return plan

    def _explained(self, prediction: Prediction, index: int, verdict: str) -> Decision:
        assert self._model is not None
        if verdict == NEUTRAL:
            reasons: tuple[str, ...] = (
                f"the words say it is neutral ({prediction.neutral_odds[index]:+.1f})",
            )
        else:
            reasons = self._model.trees.explain(prediction.rows[index], int(verdict == KEEP))
        return self._by_model._replace(reasons=reasons, runner_up=_RUNNER_UP[verdict])

    def _write(self, plan: Verdicts, layout: Layout, rules: dict[int, str]) -> None:
        """Set the surface tones, and number the tone groups. A neutral syllable joins the group before it."""
        edges, clause_ends = [*layout.first_syllables, len(layout)], layout.ends_clause.tolist()
        for start, stop in zip(edges, edges[1:]):
            group, ended, walled = -1, True, True
            for index in range(start, stop):
                syllable, verdict, decision = (
                    layout.syllables[index],
                    plan.verdicts[index],
                    plan.decisions[index],
                )
                if not syllable.citation:  # a foreign word, which ends its group
                    ended = walled = True
                    continue
                group += walled or (ended and verdict != NEUTRAL)
                ended = verdict != CHANGE
                walled = clause_ends[index] or ("break" in syllable.decisions and _is_pause(syllable.break_))
                syllable.citation = citation = "".join(syllable.citation)  # a plain str, also for a Neutral
                if verdict == CHANGE:
                    syllable.sandhi = rule = rules.get(index, "general")
                    syllable.surface = self._tones.change(citation, rule)
                    if self._explain:
                        tone, row = self._tones.row(citation, rule)
                        reason = f"tone {citation[-1]} becomes {tone} ({row})"
                        decision = decision._replace(reasons=(*decision.reasons, reason))
                elif verdict == KEEP:
                    syllable.sandhi, syllable.surface = None, citation
                else:
                    syllable.sandhi, syllable.surface = "neutral", citation[:-1] + "0"
                syllable.tone_group, syllable.decisions["sandhi"] = group, decision


def _is_pause(break_: str) -> bool:
    return BREAK_LEVELS[break_] >= 2


def _apply_cases(plan: Verdicts, layout: Layout, cases: Iterable[tuple[int, Case]]) -> None:
    last = layout.word_last.tolist()
    for word, (verdicts, origin) in cases:
        for index, verdict in enumerate(verdicts, last[word] + 1 - len(verdicts)):
            # Mining sets neutral tones aside, so a mined row has no say against one.
            if verdict != "?" and not (plan.verdicts[index] == NEUTRAL and _is_learned(origin)):
                plan.offer(index, verdict, origin)


def _apply_word_forms(plan: Verdicts, layout: Layout) -> dict[int, str]:
    """Obey what the spelling and the shape of words say. Return the syllables that change by a special rule."""
    rules, syllables = {}, layout.syllables
    for word, normal, last in zip(layout.words, layout.normals, layout.word_last.tolist()):
        first = last + 1 - len(normal)
        if word.syllables and word.text[0] < "\u2e80":  # its writer marks every neutral tone, and hyphenates
            for index in range(first, last + 1):
                if plan.decisions[index].by == "user" and NEUTRAL not in plan.verdicts[index : last + 1]:
                    continue
                if index < last and (
                    NEUTRAL in plan.verdicts[index : last + 1] or _is_learned(plan.decisions[index])
                ):
                    plan.impose(index, CHANGE, _HYPHEN)
                elif plan.verdicts[index] == NEUTRAL:
                    plan.impose(index, KEEP, _HYPHEN._replace(source="written without --"))
        if len(normal) == 3 and normal == normal[0] * 3 and word.pos == "a":
            rules[first] = "triple"
            plan.offer(first, CHANGE, _TRIPLE)
            plan.offer(first + 1, CHANGE, _TRIPLE)
    for index in np.flatnonzero(layout.near(layout.character, 1)[:, 0] == ord("仔")).tolist():
        if syllables[index + 1].citation == "a2":
            rules[index] = "before-a"
            if plan.verdicts[index] != NEUTRAL:
                plan.offer(index, CHANGE, _BEFORE_A)
    return rules


def _is_learned(decision: Decision) -> bool:
    return decision.by == "model" or ".mined." in decision.source


def _close_groups(plan: Verdicts, layout: Layout) -> None:
    """Add what markup and plugins have fixed, then make the verdicts fit together.

    A group ends at the end of a clause, at a fixed pause and before a neutral tone, whatever a row says.
    """
    ends = dict.fromkeys(np.flatnonzero(layout.ends_clause).tolist(), _CLAUSE_END)
    for index, syllable in enumerate(layout.syllables):
        decisions = syllable.decisions
        if isinstance(syllable.citation, Neutral):
            plan.offer(index, NEUTRAL, decisions.get("reading", _HYPHEN))
        if "sandhi" in decisions:
            verdict = {None: KEEP, "neutral": NEUTRAL}.get(syllable.sandhi, CHANGE)
            plan.offer(index, verdict, decisions["sandhi"])
        if "break" in decisions and _is_pause(syllable.break_):
            ends[index] = decisions["break"]
    for index in [index for index, verdict in enumerate(plan.verdicts) if verdict == NEUTRAL]:
        leans = index > 0 and index - 1 not in ends
        if PRECEDENCE[plan.decisions[index].by] <= PRECEDENCE["table"]:  # ours give way to anyone's word
            held = plan.verdicts[index - 1] == CHANGE and PRECEDENCE[plan.decisions[index - 1].by] > 1
            if not leans or held:
                plan.impose(index, KEEP if index in ends else CHANGE, _NOTHING_TO_LEAN_ON)
                continue
        if leans:
            ends[index - 1] = _BEFORE_NEUTRAL
    for index, decision in ends.items():
        if plan.verdicts[index] == CHANGE:
            plan.impose(index, KEEP, decision)
