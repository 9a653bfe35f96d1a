"""The answers to what-ifs as tables."""

from collections.abc import Mapping
from math import nan

from model.case.what_ifs import Change
from model.plan.answers import WhatIfAnswers, profit_of
from model.plan.presentation.listing import Listing, Tone
from model.studies.usual_what_ifs import described
from model.text.wording import Wording, money_decimals


def what_ifs_listing(asked: Mapping[str, tuple[Change, ...]], answers: WhatIfAnswers | None, words: Wording) -> Listing:
    """The plan as it is, then a row for each what-if, answered or not."""
    found, base = (answers.still_asked(asked), profit_of(answers.base)) if answers else ({}, nan)
    rows: list[list[str | float]] = [[words.say("As planned"), "", base, nan, ""]]
    tones = {}
    for name, changes in asked.items():
        if answer := found.get(name):
            tones[len(rows), 3] = None if answer.is_within_margin else Tone.of(answer.difference)
            rows.append([name, described(changes, words), answer.profit, answer.difference, answer.brief_remark(words)])
        else:
            rows.append([name, described(changes, words), nan, nan, words.say("Not run yet")])
    headings = [words.say(each) for each in ("What if", "Changes", "Expected profit", "Difference", "Note")]
    return Listing(headings, rows, 1, [money_decimals(base) if answers else 0] * len(rows), frozenset({0}), tones)


def brief_listing(answers: WhatIfAnswers, words: Wording) -> Listing:
    """For paper: without the column of changes."""
    full = what_ifs_listing({answer.name: answer.changes for answer in answers.what_ifs}, answers, words)
    headings, *rows = ([line[0], *line[2:]] for line in (full.headings, *full.rows))
    tones = {(row, column - 1): tone for (row, column), tone in full.tones.items()}
    return Listing(
        list(map(str, headings)), rows, 1, full.row_decimals, full.strong_rows, tones
    ).without_empty_columns()


def elasticity_listing(answers: WhatIfAnswers, words: Wording) -> Listing:
    found = answers.elasticities
    rows: list[list[str | float]] = [
        [words.say(each.name), each.profit, profit_of(each.against), each.difference, each.brief_remark(words)]
        for each in found
    ]
    headings = ("If the elasticity is", "At the plan's prices", "At today's prices", "Gain", "Note")
    tones = {(row, 3): None if each.is_within_margin else Tone.of(each.difference) for row, each in enumerate(found)}
    decimals = [money_decimals(profit_of(answers.base))] * len(rows)
    return Listing([words.say(heading) for heading in headings], rows, 1, decimals, tones=tones).without_empty_columns()
