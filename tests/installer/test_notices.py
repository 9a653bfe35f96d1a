from installer.notices import write_notices


def test_the_notices_cover_qt_and_indirect_dependencies_but_no_test_tools(tmp_path):
    write_notices(tmp_path / "notices.txt")
    text = (tmp_path / "notices.txt").read_text(encoding="utf-8")
    listed = {line.split()[1].lower() for line in text.partition("====")[0].splitlines() if line.startswith("- ")}

    assert {"qt", "python", "highspy", "pyomo", "python-dateutil"} <= listed
    assert not {"pytest", "pyscipopt"} & listed
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in text
