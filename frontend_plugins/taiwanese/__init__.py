"""What the Taiwanese stages share: the dictionary, numerals, the layout of clauses, and corpus readers."""
