"""Users' text, made safe to show."""

import unicodedata


def printable(text: str) -> str:
    """Control characters are spelt out, so that a name cannot move the cursor or reorder a line."""
    return "".join(
        ascii(letter)[1:-1]
        if letter != "\n" and unicodedata.category(letter) in ("Cc", "Cf", "Cs")
        else letter
        for letter in text
    )
