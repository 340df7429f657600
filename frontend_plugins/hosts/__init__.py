"""Hosts and output formats. They only read the utterance."""
