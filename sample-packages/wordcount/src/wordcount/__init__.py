"""Counts words."""

import humanize


def describe(text: str) -> str:
    """The number of words in a text, as in "1,200 words"."""
    return f"{humanize.intcomma(len(text.split()))} words"
