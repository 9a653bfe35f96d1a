import pytest
from PySide6.QtCore import QLocale

from model.case.settings import SETTINGS, Pricing, RiskMeasure, Settings
from tests.support.cases import small_case
from tests.support.editing import click, open_page, press, type_text


@pytest.fixture
def page(qtbot):
    return open_page(qtbot, small_case(), "settings")


def enter(page, name, text):
    page.reveal(name, ())
    press("Ctrl+A", "Del")
    type_text(text)


def test_every_setting_can_be_changed_and_undone(page):
    QLocale.setDefault(QLocale("de_DE"))
    for name in ("risk_measure", "pricing"):
        page.reveal(name, ())
        press("Down")
    typed = {
        "name": "R&D",
        "currency": "EUR",
        "risk_weight": "0,5",
        "cvar_level": "90%",
        "price_step": "0,05",
        "firm_periods": "2",
    }
    for name, text in (typed | {"oversupply_penalty": "1.500"}).items():
        enter(page, name, text + "\n")
    click(page.fields["whole_workers"].control)
    assert page.document.case.settings == Settings(
        name="R&D",
        currency="EUR",
        firm_periods=2,
        risk_measure=RiskMeasure.CVAR,
        risk_weight=0.5,
        cvar_level=0.9,
        oversupply_penalty=1500,
        pricing=Pricing.PER_PLANT,
        price_step=0.05,
        whole_workers=False,
    )
    assert page.document.undo_stack.count() == len(SETTINGS)
    page.document.undo_stack.setIndex(0)
    assert (page.fields["risk_weight"].control.text(), page.fields["pricing"].control.currentIndex()) == ("0", 0)


@pytest.mark.parametrize("text", ["", "Auto"])
def test_the_penalty_returns_to_auto(page, text):
    enter(page, "oversupply_penalty", "5\n")
    enter(page, "oversupply_penalty", text)
    assert page.commit_pending_edit()
    assert page.document.case.settings.oversupply_penalty is None


def test_a_bad_figure_is_explained_where_it_stands(page):
    enter(page, "risk_weight", "high\n")
    assert "“high” is not a number" in page.fields["risk_weight"].fault.text()
    assert not page.commit_pending_edit()
    enter(page, "risk_weight", "-1\n")
    assert "negative" in page.fields["risk_weight"].fault.text()


def test_advanced_settings_are_folded_away_unless_they_are_in_use(page):
    assert not page.fields["price_step"].isVisible()
    page.document.edit("", page.document.case.with_settings(price_step=1))
    assert page.fields["price_step"].isVisible()
    assert page.more.text() == "More settings (1 in use)"
