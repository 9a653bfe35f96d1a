"""What building a case has to tell and to ask."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from model.case.case import Case
from model.case.problems import Problem, errors_in
from model.text.wording import PLAIN, Wording

_NAMES_SHOWN = 8


@dataclass(frozen=True)
class Question:
    name: str
    text: str
    suggestion: float | None = None
    unit: str = ""
    choices: Mapping[str, float] = field(default_factory=dict)
    """The wording of each answer, if there are only a few."""
    highest: float = 1e12
    lowest: float = 0


@dataclass
class Outcome:
    given: Mapping[str, float]
    """The planner's answers."""
    words: Wording = PLAIN
    case: Case = field(default_factory=Case)
    questions: dict[str, Question] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    """With the files. An error keeps the case from being imported."""
    case_problems: list[Problem] = field(default_factory=list)
    conversions: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)

    @property
    def answers(self) -> dict[str, float]:
        """With the suggestions that were left standing."""
        found = {name: self.given.get(name, each.suggestion) for name, each in self.questions.items()}
        return {name: answer for name, answer in found.items() if answer is not None}

    @property
    def unanswered(self) -> list[Question]:
        answers = self.answers
        return [question for name, question in self.questions.items() if name not in answers]

    @property
    def is_complete(self) -> bool:
        return not self.unanswered and not errors_in(self.problems)

    def ask(self, question: Question, meanwhile: float = 1) -> float:
        """The answer; `meanwhile` until there is one, so that the other questions are found too."""
        self.questions[question.name] = question
        answer = self.given.get(question.name, question.suggestion)
        return meanwhile if answer is None else answer

    def assume(self, template: str, **parts: object) -> None:
        self.assumptions.append(self.words.say(template, **parts))

    def some(self, names: Sequence[str]) -> str:
        return some_names(names, self.words)


def some_names(names: Sequence[str], words: Wording = PLAIN, most: int = _NAMES_SHOWN) -> str:
    shown = words.names(names[:most])
    return shown if len(names) <= most else words.say("{names} and {count} more", names=shown, count=len(names) - most)
