"""A pure Python package that cannot be imported without tiny-pure."""

import tiny_pure


def shout(name: str) -> str:
    return tiny_pure.greet(name).upper()
