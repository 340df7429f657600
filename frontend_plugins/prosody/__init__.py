"""The prosody stage: pitch, duration, energy and pauses."""
