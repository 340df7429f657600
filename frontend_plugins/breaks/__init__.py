"""The chunk and break stages: a break type for every juncture."""
