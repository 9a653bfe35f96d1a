from installer.setup_program import removal_commands


def test_the_uninstaller_names_each_file_and_then_its_folder(tmp_path):
    (tmp_path / "_internal" / "docs").mkdir(parents=True)
    for name in ("firstmove.exe", "_internal/$cost.dll", "_internal/docs/start.md"):
        (tmp_path / name).touch()

    assert removal_commands(tmp_path) == [
        r'Delete "$INSTDIR\firstmove.exe"',
        r'Delete "$INSTDIR\_internal\docs\start.md"',
        r'RMDir "$INSTDIR\_internal\docs"',
        r'Delete "$INSTDIR\_internal\$$cost.dll"',
        r'RMDir "$INSTDIR\_internal"',
    ]
