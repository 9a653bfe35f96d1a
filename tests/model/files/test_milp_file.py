import re

import highspy
import pytest

from model.case.dimensions import Dimension
from model.case.edits.names import rename
from model.case.inputs import Inputs
from model.files.atomic import WriteError
from model.files.exporting.milp_file import plain_names, save_milp
from model.solve.clock import Clock
from model.solve.highs import solve_milp
from model.solve.published.job import PublishedMilp
from tests.support.cases import known_case, small_case
from tests.support.random_cases import TOGETHER, random_case

OPTIONS = [name for name in TOGETHER if name not in ("commitments", "no_capacity")]


def read_back(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    return highs.getObjectiveValue(), [*highs.getLp().col_names_, *highs.getLp().row_names_]


@pytest.mark.parametrize("suffix", [".lp", ".MPS"])
@pytest.mark.parametrize(
    "make_case",
    [
        lambda: known_case("tiny"),
        lambda: small_case(min_sales=5, min_price=10),
        lambda: small_case(rivals=1, demand=0, max_price=0, rival_max_price=0, rival_capacity=0),
        lambda: random_case(3, OPTIONS, sizes=(1, 2, 2, 2, 2, 2)),
    ],
)
def test_highs_reads_the_file_back_to_the_same_optimum(tmp_path, make_case, suffix):
    case = make_case()
    milp = PublishedMilp(Inputs.of(case))
    claim = milp.claim(solve_milp(milp.program, Clock(), relative_gap=0).solution)
    save_milp(case, tmp_path / f"model{suffix}")
    objective, names = read_back((tmp_path / f"model{suffix}").rename(tmp_path / f"read{suffix.lower()}"))
    assert objective == pytest.approx(claim.objective, rel=1e-6)
    assert not [name for name in names if re.search(r"[(,]\d+[,)]", name)], "an index is a bare position"


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_any_names_give_a_readable_file(tmp_path, suffix):
    case = rename(known_case("tiny"), Dimension.PLANT, {"Plant 1": "Köln Süd: a+b <= 3", "Plant 2": "تهران"})
    save_milp(rename(case, Dimension.PERIOD, {"M1": "1e3", "M2": "end", "M3": "x" * 300}), tmp_path / f"m{suffix}")
    objective, names = read_back(tmp_path / f"m{suffix}")
    assert objective == pytest.approx(559_426.14)
    assert {"sales(SKU_1,Koln_Sud_a_b_3,1e3,S1)", "workers(plant2,Level_1,end)"} <= set(names)
    assert "plant2 = تهران" in (tmp_path / f"m{suffix}").read_text(encoding="utf-8")


def test_names_that_would_collide_are_numbered():
    assert plain_names(Dimension.PLANT, ["A-1", "a 1", "A_1_1"]) == ["A_1_1", "a_1_2", "A_1_1_3"]


def test_another_ending_is_refused(tmp_path):
    with pytest.raises(WriteError, match=r"\.lp or \.mps"):
        save_milp(small_case(), tmp_path / "model.txt")
