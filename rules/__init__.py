"""The shipped rule tables."""
