"""The optimal prefix code of a text file."""

import re
from collections import Counter

from ...encoders.huffman import huffman_code
from ...formats.source import Source


def code_for(source: Source, any_character: bool) -> tuple[dict[str, str], int]:
    """The code of each character, and the length of the whole text in bits."""
    if not any_character and (stray := re.search(r"[^A-Za-z0-9\n]", source.text)):
        cause = f"{stray[0]!r} is not one of A-Z, a-z and 0-9; give --any to allow it"
        raise source.error_at(stray.start(), cause)
    counts = Counter(source.text.replace("\n", ""))
    if not counts:
        raise source.error("it is empty, so there is nothing to encode")
    codes = huffman_code(counts)
    return codes, sum(count * len(codes[symbol]) for symbol, count in counts.items())
