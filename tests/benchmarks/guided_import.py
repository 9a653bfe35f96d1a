"""Times the guided import of 2,000 products × 36 months. Run `python -m tests.benchmarks.guided_import`."""

import tempfile
import time
from datetime import datetime
from itertools import pairwise
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from model.files.importing.reading import own_files
from model.plan.import_mapping import ImportMapping
from tests.support.planner_workbooks import write_sheets
from ui.transfer.guided.dialog import GuidedImportDialog


def large_workbook(path):
    products = [(f"SKU-{n:04}", f"Article {n}") for n in range(2000)]
    months = [datetime(2027 + n // 12, n % 12 + 1, 1) for n in range(36)]
    forecast = [[*names, *(100 + (7 * n + 13 * t) % 900 for t in range(36))] for n, names in enumerate(products)]
    items = [[*names, 10 + n % 50, 4 + n % 5, 0.1, 3 * n] for n, names in enumerate(products)]
    return write_sheets(
        path,
        {
            "Forecast": [["SKU", "Product", *months], *forecast],
            "Items": [["SKU", "Product", "List price", "Unit cost", "Labour h", "Stock"], *items],
        },
    )


def timed(label, start):
    """`start` returns the dialog. The longest pause is how long the window went without handling events."""
    processor, ticks = time.process_time(), [time.perf_counter()]
    dialog = start()
    while dialog.worker.is_running:
        ticks.append(time.perf_counter())
        QApplication.processEvents()
        time.sleep(0.005)
    ticks.append(time.perf_counter())
    pause = max(later - earlier for earlier, later in pairwise(ticks))
    used = time.process_time() - processor
    print(f"{label:<10}{ticks[-1] - ticks[0]:6.2f} s, processor {used:.2f} s, longest pause {pause:.2f} s")
    return dialog


def main(folder):
    path, parent = large_workbook(folder / "large.xlsx"), QWidget()

    def propose():
        dialog = GuidedImportDialog(parent, own_files(path), ImportMapping())
        dialog.show()
        return dialog

    dialog = timed("proposed", propose)
    assert all(choice.use for choice in dialog.columns.choices.values())
    timed("built", lambda: dialog.next.click() or dialog)
    assert "Products (2000)" in dialog.answers.summary.toPlainText()


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
