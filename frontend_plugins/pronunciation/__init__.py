"""The pronunciation stage: a citation reading for every syllable."""
