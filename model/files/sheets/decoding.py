"""From the bytes of a text file to its text: Unicode where the file shows it, and otherwise a Windows code page."""

import codecs
import locale
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice, pairwise

from model.case.problems import InputError, Problem, Severity
from model.text.names import name_key


@dataclass(frozen=True)
class CodePage:
    label: str
    common: str
    """A pattern for the characters beyond ASCII that are frequent in its languages."""
    is_latin: bool = False


CODE_PAGES = {
    "cp1252": CodePage("Western European", "[àáâãäåæçèéêëíîïñóôõöøùúûüßœ]", is_latin=True),
    "cp1256": CodePage("Arabic and Persian", "[اآبپتجچحخدرزسشصطعفقكکگلمنهويىة]"),
    "cp1251": CodePage("Cyrillic", "[абвгдезиіклмнопрстуыья]"),
    "cp1250": CodePage("Central European", "[áäăąćčéęěíłńóöőřśšúůüýżž]", is_latin=True),
    "cp1254": CodePage("Turkish", "[âçğıİöşü]", is_latin=True),
    "cp1253": CodePage("Greek", "[αάγδεέηήιίκλμνοόπρσςτυω]"),
    "cp1255": CodePage("Hebrew", "[אבדהוחילמםנעפקרשת]"),
    "cp1257": CodePage("Baltic", "[āąäčēėęīįņõöšūųüž]", is_latin=True),
    "cp874": CodePage("Thai", "[กงดตทนบมยรลวสอะัาิีเ่้]"),
    "cp932": CodePage("Japanese", "[ぁ-ー一-鿿]"),
    "cp949": CodePage("Korean", "[가-힣]"),
    "cp936": CodePage("Simplified Chinese", "[一-鿿]"),
    "cp950": CodePage("Traditional Chinese", "[一-鿿]"),
}

# The mark of UTF-32 begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAVE_AS_UTF8 = "Save the file as “CSV UTF-8”."


@dataclass(frozen=True, kw_only=True)
class AssumedCodePage(Problem):
    encoding: str
    sample: bytes
    """Some lines that depend on the choice."""


@dataclass(frozen=True, kw_only=True)
class WrongEncoding(Problem):
    """Another code page may read the file."""


def decoded(file: str, data: bytes, chosen: str | None, siblings: Iterable[bytes] = ()) -> tuple[str, list[Problem]]:
    """The text, and a warning if its code page had to be guessed. Siblings help the guess. Raises `InputError`."""
    encoding, problems = _unicode_encoding(data), list[Problem]()
    if encoding is None:
        encoding = chosen or ("utf-8" if _is_mostly_utf8(data) else None)
    if encoding is None:
        encoding = _likeliest_code_page([data, *siblings])
        problems.append(_assumption(file, encoding, _sample(data)))
    try:
        return data.decode(encoding), problems
    except UnicodeDecodeError as error:
        row = error.object[: error.start].decode(error.encoding, "replace").count("\n") + 1
        cause = f"A character here is not valid in the file's encoding ({encoding.removesuffix('-sig')})."
        remedy = f"Type it again. {_SAVE_AS_UTF8}"
        raise InputError([WrongEncoding(cause=cause, remedy=remedy, file=file, row=row)]) from None


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte of the headings.
    start = data[:200]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 6:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _is_mostly_utf8(data: bytes) -> bool:
    text = _sample(data).decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return sum(not character.isascii() for character in text) - broken > 2 * broken


def _sample(data: bytes) -> bytes:
    lines = dict.fromkeys(line[:2000] for line in data.splitlines() if not line.isascii())
    return b"\n".join(islice(lines, 200))


def _likeliest_code_page(files: list[bytes]) -> str:
    legacy, known_words = [], set()
    for data in files:
        if encoding := _unicode_encoding(data):
            known_words.update(_words(name_key(data[:20_000].decode(encoding, "ignore"))))
        else:
            legacy.append(_sample(data))
    # The same sample for every sibling, so that a name is spelled alike in all of them.
    sample = b"\n".join(sorted(legacy))
    this_computer = locale.getencoding().lower()

    def likelihood(encoding: str) -> float:
        try:
            text = sample.decode(encoding)
        except UnicodeDecodeError:
            return -2
        page, words = CODE_PAGES[encoding], set(_words(text))
        scores = [2 if name_key(word) in known_words else _plausibility(word, page) for word in words]
        return sum(scores) / max(len(scores), 1) + (0.2 if encoding == this_computer else 0)

    # Signs such as € and the no-break space say nothing of the language, and misread as letters they would.
    if not re.search(rb"[\xc0-\xff]|[\x81-\x9f]{2}", sample):
        return this_computer if this_computer.startswith("cp125") else "cp1252"
    return max(CODE_PAGES, key=likelihood)


def _words(text: str) -> list[str]:
    return [word for word in re.findall(r"[^\x00-@\[-`{-\x7f\xa0]+", text) if not word.isascii()]


def _plausibility(word: str, page: CodePage) -> float:
    """From 0 to 1. A Latin word has accents among plain letters; a word of another script has no plain letters."""
    special = [character for character in word if not character.isascii()]
    has_plain_letters = len(special) < len(word)
    if (page.is_latin and len(word) > 1 and not has_plain_letters) or (has_plain_letters and not page.is_latin):
        return 0
    if any(first.islower() and second.isupper() for first, second in pairwise(special)):
        return 0.1
    share = sum(bool(re.match(page.common, character, re.IGNORECASE)) for character in special) / len(special)
    # Nearly any two bytes make some character of an East Asian code page, so that is weaker evidence.
    return share * (0.7 if "-" in page.common else 1)


def _assumption(file: str, encoding: str, sample: bytes) -> AssumedCodePage:
    line = sample.partition(b"\n")[0].decode(encoding, "replace")[:60]
    return AssumedCodePage(
        cause=f"The file is not Unicode, so it was read as {CODE_PAGES[encoding].label} ({encoding}): “{line}”.",
        remedy="If that looks wrong, choose another code page, or save the file as “CSV UTF-8”.",
        severity=Severity.WARNING,
        file=file,
        encoding=encoding,
        sample=sample,
    )
