"""The text stage: from the caller's string to sentences, words and blank syllables."""
