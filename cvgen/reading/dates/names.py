"""The names of months, quarters and weekdays in many languages, from Unicode's CLDR by way of Babel."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

# Where two languages give one name to different months, the earlier one is assumed.
_LANGUAGES = [
    "en",
    "de",
    "fr",
    "es",
    "pt",
    "it",
    "nl",
    "sv",
    "da",
    "nb",
    "fi",
    "is",
    "pl",
    "cs",
    "sk",
    "hu",
    "ro",
    "bg",
    "hr",
    "sr",
    "sr_Latn",
    "sl",
    "et",
    "lv",
    "lt",
    "ru",
    "uk",
    "el",
    "tr",
    "ca",
    "id",
    "ms",
    "vi",
    "th",
    "hi",
    "ar",
    "he",
    "fa",
    "zh",
    "ja",
    "ko",
]
_FILLERS = re.compile(r"\b(de|del|of|năm)\b")
_LONGEST = 30
# Words with at most one small number among them, or a quarter's code such as T1.
_COULD_BE_NAME = re.compile(
    r"(?=.*([a-z]{2}|[^\0-~]))[^\d,;]*\d{0,2}[^\d,;]*|[a-z] ?[1-4]|[1-4][a-z]", re.IGNORECASE
)


class Name(NamedTuple):
    of: str  # "months", "quarters" or "days"
    number: int


def named(text: str) -> Name | None:
    """Loading every language takes a third of a second, so English is tried first."""
    if len(text) > _LONGEST or not _COULD_BE_NAME.fullmatch(text):
        return None
    return _names("en").get(key := _key(text)) or _all_names().get(key)


def month_numbers(texts: Sequence[str]) -> list[int | None]:
    """Read in the language that knows most of them, since listopad is November or, in Croatia, October."""
    keys = list(map(_key, texts))
    known = {key for key, text in zip(keys, texts, strict=True) if named(text)}
    if not known:
        return [None] * len(texts)
    if known <= _names("en").keys():
        language = _names("en")
    else:
        language = max(map(_names, _LANGUAGES), key=lambda names: len(known & names.keys()))
    found = (language.get(key) or named(text) for key, text in zip(keys, texts, strict=True))
    return [name.number if name and name.of == "months" else None for name in found]


@lru_cache(maxsize=4096)
def _key(text: str) -> str:
    """Without case, accents, spaces and punctuation."""
    plain = unicodedata.normalize("NFKD", _FILLERS.sub("", text[:_LONGEST].casefold()))
    letters = (
        letter for letter in plain if unicodedata.category(letter)[0] in "LN" or "\u0900" < letter < "\u0e80"
    )
    # An ordinal's ending varies more than CLDR records: 1er, 1re, 1º, 1°.
    return re.sub(r"^([1-4])(?:er|eme|e|o|a)(?=tri)", r"\1", "".join(letters))


@cache
def _names(language: str) -> dict[str, Name]:
    from babel import Locale

    locale, found = Locale.parse(language), {}
    for of in ("days", "quarters", "months"):
        for context in ("format", "stand-alone"):
            for width in ("wide", "abbreviated"):
                for number, text in getattr(locale, of)[context][width].items():
                    found[_key(text)] = Name(of, number)
    # Programs shorten months in their own ways, such as Sept or juill.
    months = {key: name for key, name in found.items() if name.of == "months" and key.isalpha()}
    for start in {key[:length] for key in months for length in range(3, len(key))}:
        meant = {name for key, name in months.items() if key.startswith(start)}
        if len(meant) == 1 and language in _LANGUAGES[:4]:
            found[start] = meant.pop()
    return {key: name for key, name in found.items() if key and not key.isdecimal()}


@cache
def _all_names() -> dict[str, Name]:
    pairs = [pair for language in reversed(_LANGUAGES) for pair in _names(language).items()]
    # Months win over weekdays. Windows writes Mrz for März.
    return dict(sorted(pairs, key=lambda pair: pair[1].of == "months")) | {"mrz": Name("months", 3)}
