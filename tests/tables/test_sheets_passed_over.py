"""A sheet of numbers that loses to another by its headings may be half of the loads."""

import pytest
import xlsxwriter

import weldlife

LOADS = [["group", "cycles", "lift"], ["g", 1e6, 0], ["g", 1e6, 40]]
MORE = [["Kollektiv B", "Anzahl B", "Hub B"], ["h", 2e6, 0], ["h", 2e6, 90]]
POINTS = [["point", "detail", "thickness"], [1, "weld", 12]]


def assessed(folder, sheets, table):
    with xlsxwriter.Workbook(folder / "book.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    (folder / "job.toml").write_text(
        f"""
        format = 1
        material.grade = "S355"
        model.points = {{ file = "book.xlsx", sheet = "points" }}
        model.stresses = {{ point = [1], load_case = ["lift"], transverse = [1.0] }}
        details.weld.iiw.transverse = 100
        loads.crane.combinations = {table}
        checks.iiw.gamma_m = 1.0
        """
    )
    return weldlife.assess(weldlife.load_job(folder / "job.toml"))


def about_sheets(results):
    return [text for text in results.warnings if "sheets" in text]


def test_a_second_sheet_of_numbers_is_named(tmp_path):
    sheets = {"points": POINTS, "A": LOADS, "B": MORE}
    with pytest.warns(weldlife.WeldlifeWarning, match="not read: 'B'"):
        assert len(about_sheets(assessed(tmp_path, sheets, '"book.xlsx"'))) == 1


def test_sheets_of_other_tables_and_of_words_are_not_named(tmp_path):
    sheets = {"cover": [["Crane 7"], ["Revision", 3]], "points": POINTS, "A": LOADS}
    assert about_sheets(assessed(tmp_path, sheets, '"book.xlsx"')) == []


def test_naming_the_sheet_settles_it(tmp_path):
    sheets = {"points": POINTS, "A": LOADS, "B": MORE}
    assert about_sheets(assessed(tmp_path, sheets, '{ file = "book.xlsx", sheet = "A" }')) == []
