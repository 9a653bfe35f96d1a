import json
import math
import random
from dataclasses import fields, replace
from datetime import datetime, timedelta, timezone
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest

from model.case.case import Case
from model.case.dimensions import LISTS
from model.case.problems import InputError
from model.case.schema import TABLE_OF
from model.case.settings import Pricing, Settings
from model.files.atomic import WriteError
from model.files.importing.reading import read_case, read_source
from model.files.project.migrations import VERSION
from model.files.project.project_file import fingerprint, read_project, write_project
from model.files.sheets import limits
from model.plan.plan import BindingLimit, Ending, Plan
from model.plan.project import Project, SavedPlan
from tests.support.case_files import AWKWARD_NAMES, CASE, only_error
from tests.support.plans import factory_plan, published_plan

CREATED = datetime(2026, 3, 1, 9, 30, 15, 250, timezone(timedelta(hours=3, minutes=30)))


def planned_project():
    limit = BindingLimit("storage", ("plant 1", "period 2"), 0.1 + 0.2)
    exact = factory_plan(bound=1e6 / 3, ending=Ending.NO_GAIN, binding_limits=(limit,), forgone_profit=0.0)
    plans = (exact, published_plan(), factory_plan(binding_limits=()))
    return Project(CASE, tuple(SavedPlan(f"=طرح {n}", plan, CREATED) for n, plan in enumerate(plans)))


def described(plan):
    found = {field.name: getattr(plan, field.name) for field in fields(Plan)}
    found["schedules"] = {name: values.tolist() for name, values in plan.schedules.arrays().items()}
    if claim := plan.claim:
        found["claim"] = (
            claim.objective,
            claim.revenue.tolist(),
            [v.tolist() for v in claim.schedules.arrays().values()],
        )
    return found


def rewrite(path, change):
    with ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(members, manifest)
    with ZipFile(path, "w") as archive:
        for name, data in (members | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, data)


@pytest.fixture
def path(tmp_path):
    write_project(planned_project(), tmp_path / "پروژه.firstmove")
    return tmp_path / "پروژه.firstmove"


def test_every_field_of_every_plan_comes_back(path):
    project, original = read_project(path), planned_project()
    assert project.case == original.case
    assert [(saved.name, saved.created, described(saved.plan)) for saved in project.plans] == [
        (saved.name, saved.created, described(saved.plan)) for saved in original.plans
    ]


@pytest.mark.parametrize("seed", range(25))
def test_any_case_comes_back_exactly(tmp_path, seed):
    chance = random.Random(seed)
    pool = [*AWKWARD_NAMES, "", " ", " a ", "A", "a", "\r", "\0", "\ud83d", "\ufeff", "'*", "''Total", "x" * 140_000]
    values = [0, -1, 1.678, 1 / 3, 1e-320, 1e308, math.inf, -math.inf]
    names = {key: tuple(chance.sample(pool, chance.randrange(4))) for key in LISTS}
    entries = {
        parameter: {
            tuple(chance.choice(("*", *names[key.base])) for key in table.keys): chance.choice(values)
            for _ in range(chance.randrange(3))
        }
        for parameter, table in TABLE_OF.items()
    }
    settings = Settings(
        name=chance.choice(pool),
        currency=chance.choice(pool),
        risk_weight=chance.choice(values),
        oversupply_penalty=chance.choice([None, *values]),
        pricing=chance.choice([*Pricing, "neither"]),
        whole_workers=chance.random() < 0.5,
    )
    write_project(Project(Case(names, entries, settings)), tmp_path / "a.firstmove")
    assert read_project(tmp_path / "a.firstmove").case == Case(names, entries, settings)


def test_format_version_1_stays_readable():
    project = read_project(Path(__file__).with_name("version-1.firstmove"))
    exact, published, _ = (saved.plan for saved in project.plans)
    assert project.case == CASE
    assert (project.plans[0].name, project.plans[0].created) == ("=طرح 0", CREATED)
    assert (exact.bound, exact.ending, exact.binding_limits[0].key) == (
        1e6 / 3,
        Ending.NO_GAIN,
        ("plant 1", "period 2"),
    )
    assert exact.schedules.sales[0, 0].tolist() == [[30, 40], [30, 40]]
    assert np.array_equal(published.claim.revenue, 50 * published.schedules.sales)


def test_unzipped_it_is_an_ordinary_case_folder(path, tmp_path):
    with ZipFile(path) as archive:
        archive.extractall(tmp_path / "unzipped")
    assert read_case(tmp_path / "unzipped" / "case") == CASE


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda _, manifest: manifest.update(version=VERSION + 1, files=None), "A newer Firstmove"),
        (lambda _, manifest: manifest.update(format="other"), "not a Firstmove project"),
        (lambda _, manifest: manifest.update(plans=[7]), "damaged"),
        (lambda members, _: members.pop("case/market.csv"), "case/market.csv is missing"),
        (lambda members, _: members.update({"case/plants.csv": b"plant\nSouth\n"}), "unknown plant North"),
        (lambda members, _: members.update({"plans/1/price.csv": b"a\n1,2,3\n"}), "damaged"),
    ],
    ids=range(6),
)
def test_a_damaged_or_newer_file_is_refused_with_the_reason(path, change, words):
    rewrite(path, change)
    before = path.read_bytes()
    assert words in only_error(path).cause
    assert path.read_bytes() == before


def test_no_flipped_or_lost_byte_gives_another_project(tmp_path):
    path, chance = tmp_path / "a.firstmove", random.Random(4)
    write_project(Project(CASE), path)
    whole, refused = path.read_bytes(), 0
    for _ in range(300):
        at = chance.randrange(len(whole))
        path.write_bytes(
            whole[:at] + chance.choice([b"", bytes([whole[at] ^ chance.randrange(1, 256)]) + whole[at + 1 :]])
        )
        try:
            assert read_project(path).case == CASE
        except InputError:
            refused += 1
    assert refused > 200


@pytest.mark.parametrize(
    "change",
    [
        lambda members, _: members.update({"plans/1/sales.csv": members["plans/1/sales.csv"].replace(b"40", b"400")}),
        lambda _, manifest: manifest["plans"][0].update(objective=1e5),
        lambda _, manifest: manifest["plans"][0].update(bound=-1e9),
    ],
    ids=["schedule", "objective", "bound"],
)
def test_a_plan_that_fails_its_audit_is_not_shown_but_the_rest_is_saved(path, change):
    rewrite(path, change)
    reading = read_source(path)
    assert [saved.name for saved in reading.project.plans] == ["=طرح 1", "=طرح 2"]
    assert "“=طرح 0” fails its audit" in reading.file_problems[0].cause
    with pytest.raises(InputError, match="fails its audit"):
        read_project(path)


def test_a_project_too_large_to_open_again_does_not_replace_the_file(path, monkeypatch):
    before = path.read_bytes()
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    with pytest.raises(WriteError, match="unpacks to"):
        write_project(planned_project(), path)
    assert path.read_bytes() == before


def test_the_fingerprint_follows_the_content_alone(path):
    before = fingerprint(path)
    write_project(planned_project(), path)
    assert fingerprint(path) == before
    write_project(replace(planned_project(), case=CASE.with_settings(name="Mile")), path)
    assert fingerprint(path) not in (before, "")
    assert fingerprint(path.with_name("absent")) == ""
