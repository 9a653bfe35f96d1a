"""How long a piece of work may still take."""

import math
import threading
import time
from dataclasses import dataclass, field
from typing import Self


class OutOfTime(Exception):
    """Unwinds work that its clock has ended. Whatever it found has been reported already."""


@dataclass(frozen=True)
class Clock:
    deadline: float = math.inf
    """On `time.monotonic`, which all processes of a machine share."""
    called_off: threading.Event = field(default_factory=threading.Event)

    @property
    def remaining(self) -> float:
        return 0.0 if self.called_off.is_set() else max(self.deadline - time.monotonic(), 0.0)

    def check(self) -> None:
        if not self.remaining:
            raise OutOfTime

    def within(self, seconds: float) -> Self:
        """A clock that also runs out after this long."""
        return type(self)(min(self.deadline, time.monotonic() + seconds), self.called_off)
