"""Showing users' text so that it stays text."""

import json


def printable(text: str) -> str:
    """Control characters as escapes, so that they cannot steer a terminal or break a line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quoted_if_needed(name: str) -> str:
    """A name as one word of output: bare if that reads unambiguously, else a JSON string."""
    if name and name.isprintable() and " " not in name and '"' not in name:
        return name
    return json.dumps(name, ensure_ascii=not name.isprintable())


def shortened(text: str, most: int = 40) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."


def counted(amount: int, noun: str, plural: str = "") -> str:
    return f"{amount:,} {noun if amount == 1 else plural or noun + 's'}"
