"""Why a study can show nothing for a case."""

import numpy as np

from model.case.case import Case
from model.case.declarations import DemandForm, ProductKind
from model.case.dimensions import RIVAL, SCENARIO
from model.studies.study import StudyKind
from model.text.wording import PLAIN, Wording


def why_pointless(kind: StudyKind, case: Case, words: Wording = PLAIN) -> str:
    """Empty if the study applies. The case may be unfinished."""
    is_sold = case.is_of_kind(ProductKind.SOLD)
    has_market_size = np.isfinite(case.values("demand")[is_sold]).any()
    if kind is StudyKind.OVERSUPPLY and not has_market_size:
        return words.say("The case gives no market size, so there can be no oversupply. Enter one to use this study.")
    if kind is StudyKind.RISK and len(case.names[SCENARIO]) == 1:
        return words.say("With one scenario there is no risk to weigh. Add scenarios first.")
    if kind is not StudyKind.COMPETITION:
        return ""
    if not case.names[RIVAL]:
        return words.say("The case has no rivals, so there is nothing to foresee.")
    if case.demand_form is DemandForm.CURVES or has_market_size:
        return ""
    has_rival = ~np.isnan(case.values("rival_list_price")).all(axis=1)
    if not (has_rival & (case.values("cross_elasticity") > 0))[is_sold].any():
        return words.say(
            "No rival's price moves our demand, so there is nothing to foresee. "
            "Enter rivals' prices and a cross elasticity to use this study."
        )
    return ""
