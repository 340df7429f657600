"""Syllable inventories and spellings."""
