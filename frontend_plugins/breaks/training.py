"""``tts-frontend train breaks``."""

from __future__ import annotations

from ..learning.job import Job
from .fitting import fit_boosted
from .junctures import Describer
from .labels import Examples, read_labelled, read_prosodic_words
from .rate import RateEffect
from .treebanks import phrase_by_rule, read_conllu
from .tuning import fit_search, untuned_weights

OPTIONS = {"labels": ("", "a file of all seven break types, from train prosody, for the last tree")}


def train(job: Job) -> None:
    if job.settings.open_data:
        labelled = list(
            read_prosodic_words(job.corpus("breaks/aishell3_prosodic_words.tsv"), job.settings, 1)
        )
        labelled += map(phrase_by_rule, read_conllu(job.corpus("breaks/ud_gsd_train_v1.conllu")))
        sources = ["AISHELL-3 prosodic words, Apache-2.0", "UD Chinese GSD, CC BY-SA 4.0"]
    else:
        labelled = read_labelled(job.corpus("breaks/baker_train.tsv"), job.settings)
        sources = ["Baker (Databaker CSMSC), non-commercial"]
    examples = Examples(labelled, job.analyse([item.text for item in labelled], "chunks"))
    rows = Describer(job.settings)(examples.grid)
    terms = ("density", "cumulative", "strength")
    weights = [w._replace(bias=b) for w, b in zip(untuned_weights(terms), (0, 0.4, 0.4, 0))]
    parts = {
        "trees": {"boosted": fit_boosted(examples, rows, job.seed)},
        "rate": RateEffect(),
        "search": fit_search(examples, rows),
        "weights": {"boosted": weights},
    }
    job.save_model("breaks", "", parts, sources, job.settings.open_data)
