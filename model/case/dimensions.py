"""The kinds of name that key a table or a schedule."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Self, TypeVar


class Dimension(StrEnum):
    """The value is the heading of its column in files. The axes of every array run in this order."""

    letter: str
    """Its index in the mathematics."""
    may_be_empty: bool
    _repeats: str

    def __new__(cls, heading: str, letter: str = "", may_be_empty: bool = False, repeats: str = "") -> Self:
        member = str.__new__(cls, heading)
        member._value_, member.letter, member.may_be_empty, member._repeats = heading, letter, may_be_empty, repeats
        return member

    # The heading, the letter, whether the list may be empty, and the list that it uses a second time.
    PRODUCT = "product", "i"
    INPUT = "input", "n", False, "product"
    PLANT = "plant", "j"
    TO_PLANT = "to_plant", "d", False, "plant"
    RIVAL = "rival", "r", True
    MACHINE = "machine", "m", True
    LEVEL = "level", "k"
    PERIOD = "period", "t"
    SCENARIO = "scenario", "s"

    @property
    def base(self) -> "Dimension":
        """The list that gives its names: plant for to_plant, and for most the dimension itself."""
        return Dimension(self._repeats) if self._repeats else self

    @property
    def label(self) -> str:
        """As the window heads it."""
        return "Line" if self is Dimension.MACHINE else self.replace("_", " ").capitalize()

    @property
    def list_name(self) -> str:
        """The table that lists these names."""
        return f"{self.base.value}s"


PRODUCT = Dimension.PRODUCT
INPUT = Dimension.INPUT
PLANT = Dimension.PLANT
TO_PLANT = Dimension.TO_PLANT
RIVAL = Dimension.RIVAL
MACHINE = Dimension.MACHINE
LEVEL = Dimension.LEVEL
PERIOD = Dimension.PERIOD
SCENARIO = Dimension.SCENARIO

LISTS = tuple(key for key in Dimension if key.base is key)

Keys = tuple[Dimension, ...]


def keys_of(letters: str) -> Keys:
    by_letter = {key.letter: key for key in Dimension}
    return tuple(by_letter[letter] for letter in letters)


def letters_of(keys: Iterable[Dimension]) -> str:
    return "".join(key.letter for key in keys)


T = TypeVar("T")


class ByList(dict[Dimension, T]):
    """Something for each list, which a dimension that uses the list a second time finds too."""

    def __missing__(self, key: Dimension) -> T:
        if key.base is key:
            raise KeyError(key)
        return self[key.base]
