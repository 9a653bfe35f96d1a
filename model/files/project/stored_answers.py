"""The answers to what-ifs inside a project file: an entry of the manifest, which names each plan by its folder."""

from collections.abc import Callable, Mapping
from typing import Any

from model.case.schema import COLUMNS
from model.case.what_ifs import Change
from model.plan.answers import WhatIfAnswer, WhatIfAnswers
from model.plan.plan import Plan


def answers_entry(answers: WhatIfAnswers, folder_of: Mapping[Plan, str]) -> dict[str, Any]:
    def entry(answer: WhatIfAnswer) -> dict[str, Any]:
        return {
            "name": answer.name,
            "against": folder_of[answer.against],
            "plan": answer.plan and folder_of[answer.plan],
            "note": answer.note,
            # As text, since JSON has no number for unlimited.
            "changes": [[each.parameter, each.key, str(each.amount), each.is_percent] for each in answer.changes],
        }

    return {
        "base": folder_of[answers.base],
        "what_ifs": list(map(entry, answers.what_ifs)),
        "elasticities": list(map(entry, answers.elasticities)),
    }


def unpacked_answers(entry: Mapping[str, Any], plan_in: Callable[[str], Plan]) -> WhatIfAnswers:
    """Raises `ValueError`, `TypeError` or `LookupError` if they are not as they were written."""

    def answer(own: Mapping[str, Any]) -> WhatIfAnswer:
        name = str(own["name"])
        changes = tuple(
            Change(name, COLUMNS[parameter].parameter, tuple(key), float(amount), bool(is_percent))
            for parameter, key, amount, is_percent in own["changes"]
        )
        plan = None if own["plan"] is None else plan_in(own["plan"])
        return WhatIfAnswer(name, plan_in(own["against"]), plan, str(own["note"]), changes)

    what_ifs, elasticities = (tuple(map(answer, entry[part])) for part in ("what_ifs", "elasticities"))
    return WhatIfAnswers(plan_in(entry["base"]), what_ifs, elasticities)
