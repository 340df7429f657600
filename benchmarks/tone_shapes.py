"""Draw the tones' affecting patterns, for docs/prosody.md: python benchmarks/tone_shapes.py OUT.png"""

import sys

import matplotlib.pyplot as plt
import numpy as np

from frontend_plugins.phonology.contour import contour
from frontend_plugins.prosody.loading import Loaded
from frontend_plugins.prosody.patterns import STREAMS
from frontend_plugins.prosody.sentence_model import SentenceModel
from frontend_plugins.prosody.word_model import WordModel
from frontend_plugins.settings import Settings

PANELS = (
    ("Mandarin sentences", SentenceModel, "zh-CN"),
    ("Mandarin isolated words", WordModel, "zh-CN"),
    ("Taiwanese sentences", SentenceModel, "nan-TW"),
)

figure, panels = plt.subplots(1, len(PANELS), figsize=(9, 3.2), sharey=True, layout="constrained")
for panel, (title, kind, locale) in zip(panels, PANELS):
    loaded, voice = (Loaded(model, Settings(locale)) for model in (kind, SentenceModel))
    patterns, scale = loaded.model.patterns, voice.model.voice.scale_and_shift()[0]
    first = patterns.starts[patterns.factors.index("tone")]
    for tone in sorted(loaded.codebook.tones):
        pitch = ((patterns.table[0] + patterns.table[first + tone + 1]) * scale)[STREAMS["pitch"]]
        panel.plot(np.linspace(0, 1, 40), contour(pitch, 40) * 12 / np.log(2), color=f"C{tone}", label=tone)
    panel.set(title=title, xlabel="time through the final", xticks=[], xlim=(0, 1.35))
    panel.legend(title="tone", loc="center right", frameon=False, handlelength=1)
panels[0].set_ylabel("semitones from the voice's mean")
figure.savefig(sys.argv[1], dpi=80)
