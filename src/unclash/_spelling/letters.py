"""Text as the patterns of times see it: ASCII, with each byte in the place where it was typed."""

import re
import unicodedata
from collections.abc import Callable, Iterable

FILLER = "^"  # stands for the bytes of an accent
LETTER = "[a-z^]"

_LOOKALIKES = dict.fromkeys('"\t\r\n\0\u00a0\u2007\u2009\u202f\u3000\u200e\u200f\ufeff', " ")
_LOOKALIKES |= dict.fromkeys("\u2212\u2013\u2014\u2011年月", "-") | {"\u2019": "'", "日": " "}
_PLAIN = {ord(old): new.rjust(len(old.encode())) for old, new in _LOOKALIKES.items()}
_PLAIN |= {ord(old): unicodedata.normalize("NFD", old)[0] + FILLER for old in "àáäéûÀÁÄÉÛ"}
_PLAIN |= {ord(accent): 2 * FILLER for accent in "\u0300\u0301\u0302\u0308"}
# The full-width forms of ASCII, the wave dash, and the digits of Arabic, Persian, Indian and Thai.
_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x301C: ord("~")}
_TO_ASCII |= {n: ord(str(int(chr(n)))) for n in range(0x660, 0xEE0) if chr(n).isdecimal()}
_TO_ASCII |= {0x66B: ord("."), 0x66C: ord(",")}  # Arabic's decimal mark and thousands separator
# Not within a number or a word. The scripts from Thai onwards put no space between words.
_EDGE = r"(?!(?<=[0-9])[0-9]|(?<=[a-z\xc0-\u0dff])[a-z\xc0-\u0dff])"


def with_ascii_digits(text: str) -> str:
    """The text with digits and signs of other scripts, such as full-width ones, put in ASCII."""
    return text if text.isascii() else text.translate(_TO_ASCII)


def respeller(respellings: Iterable[tuple[str, str]]) -> Callable[[str], str]:
    """A function that replaces each of those words, in any letter case, with its meaning."""

    def regular(text: str) -> str:
        return " ".join(unicodedata.normalize("NFC", with_ascii_digits(text)).split())

    pairs = sorted(respellings, key=lambda pair: -len(pair[0]))  # the longest that fits is taken
    words = "|".join(f"({re.escape(regular(word))})" for word, _ in pairs)
    replace = re.compile(f"{_EDGE}(?:{words}){_EDGE}", re.IGNORECASE).sub
    return lambda text: replace(lambda found: pairs[(found.lastindex or 0) - 1][1], regular(text))


def plain(shape: bytes) -> str:
    """The shape as text with one character for each byte, and with lookalikes put in ASCII."""
    return (
        shape.decode(errors="surrogateescape")
        .translate(_PLAIN)
        .encode(errors="surrogateescape")
        .decode("ascii", errors="surrogateescape")
    )
