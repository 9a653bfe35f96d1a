"""Names as people spell them: when two are the same, and how one stays text in a spreadsheet."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

# Arabic yeh, alef maksura and kaf as their Persian twins; no tatweel; the dotless i of Turkish as i.
_TWINS = str.maketrans({"ي": "ی", "ى": "ی", "ك": "ک", "ـ": None, "ı": "i", "’": "'", "–": "-", "‐": "-"})
# Spreadsheets translate their errors: #N/A, #NV, #DIV/0!, #¡REF!, Err:502.
SPREADSHEET_ERROR = re.compile(r"#(?:N/[ABD]|NV|Н/Д|[^\s\d#][^\s#]+[!?]|##+)|Err:\d{3}")
_FORMULA = re.compile(rf"'*(?:\s*[=+\-@]|(?:{SPREADSHEET_ERROR.pattern})\Z)")


def plain_characters(text: str) -> str:
    """`text` with Latin digits and single ordinary spaces, and without marks that cannot be seen."""
    if not text.isascii():
        visible = (c for c in text if unicodedata.category(c) != "Cf")
        text = "".join(str(unicodedata.decimal(c, c)) for c in visible)
        text = unicodedata.normalize("NFKC", text)
    return " ".join(text.split())


def name_key(text: str) -> str:
    """Equal for names that differ only in case, stray spaces, Unicode form, or Arabic against Persian letters."""
    return plain_characters(text).casefold().replace("i\u0307", "i").translate(_TWINS)


def heading_key(text: str) -> str:
    """Equal for the names of a table, column or setting however they are spaced: Min price, MIN_PRICE, minPrice."""
    return re.sub(r"[\s_\-'.:]", "", name_key(text))


def nearest(text: str, known: Iterable[str]) -> str | None:
    """The known name that `text` is most likely a slip for."""
    by_key = {name_key(name): name for name in known}
    matches = get_close_matches(name_key(text), by_key, n=1, cutoff=0.5)
    return by_key[matches[0]] if matches else None


def guarded(name: str) -> str:
    """`name` behind an apostrophe, if a spreadsheet would otherwise take it for a formula or an error."""
    return f"'{name}" if _FORMULA.match(name) else name


def unguarded(text: str) -> str:
    """The name that `guarded` was given."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def file_name(text: str) -> str:
    """`text` as the name of a file that Windows accepts."""
    name = " ".join(re.sub(r'[\x00-\x1f<>:"/\\|?*]', " ", text).split())[:100].strip(" .")
    is_device = re.fullmatch(r"con|prn|aux|nul|com\d|lpt\d", name.partition(".")[0], re.IGNORECASE)
    return f"_{name}" if is_device or not name else name
