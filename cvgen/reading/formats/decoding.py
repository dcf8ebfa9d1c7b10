"""Turn bytes into text: by the file's own mark where it has one, otherwise by a guess that is noted."""

from __future__ import annotations

import codecs
import re
from collections.abc import Sequence
from itertools import islice

from cvgen.core.errors import FileError, brief
from cvgen.core.notes import Note
from cvgen.reading.grid import SUPPORTED, folded

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ("cp1252", "gb18030", "cp950", "cp1251", "cp1250", "cp932", "cp949", "euc_jp")
_FAMILIAR_NAMES = {"gb18030": "GBK", "cp950": "Big5", "cp932": "Shift JIS", "cp949": "EUC-KR"}
# Each East Asian standard keeps its punctuation and its everyday characters in blocks of their own.
_EVERYDAY = {
    "gb18030": re.compile(rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]"),
    "cp950": re.compile(rb"[\xa1\xa2\xa4-\xc6].", re.DOTALL),
    "cp932": re.compile(rb"[\x81-\x83\x88-\x98].", re.DOTALL),
    "cp949": re.compile(rb"[\xa1\xa3\xb0-\xc8][\xa1-\xfe]"),
    "euc_jp": re.compile(rb"[\xa1\xa3-\xa5\xb0-\xcf][\xa1-\xfe]"),
}
_HEADER_CHARACTERS = frozenset(
    "年月日季期度时時间間值率数數价價额額总總指付値価ーの날짜년월일연도기간시점값가격지수금리율"
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
_SAMPLE_BYTES = 65536


def decode(content: bytes, encoding: str | None, names: Sequence[str]) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding was guessed. `names` are expected to appear in it."""
    encoding, notes = encoding_of(content, encoding, names)
    text = decode_as(content, encoding).lstrip("\ufeff").rstrip("\x1a\0")  # DOS ended files with Ctrl-Z
    if _CONTROL.search(text):
        raise _not_text()
    return text, notes


def encoding_of(content: bytes, encoding: str | None, names: Sequence[str]) -> tuple[str, tuple[str, ...]]:
    if encoding := encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None):
        return encoding, ()
    encoding = _unmarked_utf16(content) or _guess(content, names)
    name = f"{encoding} ({_FAMILIAR_NAMES[encoding]})" if encoding in _FAMILIAR_NAMES else encoding
    note = Note("encoding", f"The encoding was taken to be {name}; if names look wrong, give --encoding.")
    return encoding, (note,) * (encoding != "utf-8")


def _not_text() -> FileError:
    return FileError("file", "binary data", SUPPORTED, problem="the file holds binary data, not a table")


def decode_as(content: bytes, encoding: str, errors: str = "strict") -> str:
    allowed = "--encoding with the file's encoding, such as utf-8, cp1252, gbk, big5 or shift_jis"
    try:
        return content.decode(encoding, errors)
    except UnicodeDecodeError as error:
        if not encoding.lower().startswith("utf") and _CONTROL.search(content.decode("latin-1")):
            raise _not_text() from None
        row = content.count(b"\n", 0, error.start) + 1
        found = error.object[error.start : error.end]
        problem = f"row {row} has {brief(found)}, which is not {brief(encoding)} text"
        raise FileError("encoding", encoding, allowed, problem=problem) from None
    except (LookupError, ValueError):
        raise FileError("encoding", encoding, allowed) from None


def _unmarked_utf16(content: bytes) -> str | None:
    """Digits and separators leave every other byte zero."""
    sample = content[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= len(sample) / 8 or min(even, odd) > max(even, odd) / 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _guess(content: bytes, names: Sequence[str]) -> str:
    if content.isascii():
        return "utf-8"
    lines = (line for line in re.finditer(rb"[^\r\n]+", content) if not line[0].isascii())
    sample = b"\n".join(line[0] for line in islice(lines, 200))
    readings = {name: text for name in _CODE_PAGES if (text := _attempt(sample, name)) is not None}
    if _attempt(content, "utf-8") is not None:
        readings = {"utf-8": sample.decode(), **readings}
    if wanted := [folded(name) for name in names if not name.isascii()]:
        for encoding, text in readings.items():
            if all(name in folded(text) for name in wanted):
                return encoding
    if "utf-8" in readings:
        return "utf-8"
    if "cp1252" in readings and _looks_western(readings["cp1252"]):
        return "cp1252"
    scores = {name: _everyday_share(readings[name], name) for name in _EVERYDAY if name in readings}
    if scores and max(scores.values()) >= 0.75:
        return max(scores, key=scores.__getitem__)
    return "cp1251" if re.search(rb"[\xe0-\xff]{4}", sample) else "cp1252"


def _attempt(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None


def _looks_western(text: str) -> bool:
    """Accents and signs come singly, or as a pair of letters inside a word; some signs never come."""
    rest = re.sub(r"[A-Za-z][À-ÿ]{2}(?![^\x00-\x7f])|\xa0", "a", text)
    return not re.search(r"[^\x00-\x7f]{2}|[¤¦¨¬¯¸]|(?<![\w.])[”’ƒ‰‹ˆ˜][A-Za-z]", rest)


def _everyday_share(text: str, encoding: str) -> float:
    """The share of everyday characters, with a bonus for those common in tables to break ties."""
    characters = {character for character in text if not character.isascii()}
    everyday = sum(bool(_EVERYDAY[encoding].fullmatch(c.encode(encoding, "replace"))) for c in characters)
    # Korean passes for Chinese, but a dozen Chinese characters seldom all fall among the Korean syllables.
    narrow = encoding == "cp949" and everyday == len(characters) >= 12
    return (everyday + len(characters & _HEADER_CHARACTERS) / 2 + narrow) / len(characters)
