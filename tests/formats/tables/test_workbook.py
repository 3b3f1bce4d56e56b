"""Whatever a workbook's cell can be is read as a person sees it, or named."""

import datetime
import io
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font, PatternFill

import sdvrp
from sdvrp.formats.files import require_writable
from sdvrp.formats.tables.sheets import open_file
from sdvrp.formats.tables.workbook import workbook_bytes

pytestmark = pytest.mark.filterwarnings("error")

SHOPS = [["id", "x", "y", "demand"], ["depot", 0, 0], ["Elm", 3, 4, 2], ["Oak", 6, 8, 5]]


@pytest.fixture
def book(tmp_path):
    """Saves sheets of rows, with `cells` and `edit` for the first, and `patch` for its XML."""

    def save(cells=None, edit=None, patch=None, name="book.xlsx", **sheets):
        made, packed = openpyxl.Workbook(), io.BytesIO()
        made.remove(made.active)
        for title, rows in (sheets or {"Shops": SHOPS}).items():
            sheet = made.create_sheet(title)
            for row in rows:
                sheet.append(row)
        for cell, value in (cells or {}).items():
            made.worksheets[0][cell] = value
        if edit:
            edit(made.worksheets[0])
        made.save(packed)
        with zipfile.ZipFile(packed) as old, zipfile.ZipFile(tmp_path / name, "w") as new:
            for part in old.namelist():
                text = old.read(part).decode().replace("<v></v>", "<v/>").replace(" />", "/>")
                new.writestr(part, text.replace(*patch) if patch else text)
        return tmp_path / name

    return save


def means(path, **options):
    return sdvrp.read(path, capacity=20, **options).means.tolist()


def test_a_sheet_is_chosen_by_the_option_or_after_a_hash(book):
    days = [["id", "Mon", "Tue"], ["Elm", 1, 3], ["Oak", 4, 4]]
    path = book(Old=SHOPS, New=[*SHOPS[:2], ["Ash", 1, 1, 9]], Days=days, name="no#1.xlsx")
    assert means(path, sheet="new") == means(f"{path}#New") == [0, 9]
    assert means(path, sheet="Old", history=f"{path}#Days") == [0, 2, 4]
    with pytest.raises(sdvrp.InputError, match="no sheet 'Next', only 'Old', 'New', 'Days'"):
        means(path, sheet="Next")
    with pytest.raises(sdvrp.InputError, match="this is an input"):
        require_writable(path, keep=[f"{path}#Days"])


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"A4": '="Oak"', "B4": "=6", "C4": "=8", "D4": "=5"}, "cell A4.*never calculated"),
        ({"D4": "=D3+3"}, "cell D4.*never calculated"),
        ({"B4": "=6", "C4": "=8", "D4": "=5"}, "cell [BD]4.*never calculated"),
        ({"A3": '="Elm"'}, "cell A3.*never calculated"),
        ({"A3": "#N/A"}, "cell A3.*#N/A"),
        ({"B3": "#DIV/0!"}, "cell B3.*#DIV/0!"),
        ({"D3": True}, "row 3.*not 'True'"),
        ({"D3": datetime.date(2024, 5, 2)}, "row 3.*not '2024-05-02'"),
    ],
)
def test_a_cell_without_a_usable_value_is_named(book, cells, message):
    with pytest.raises(sdvrp.InputError, match=message):
        means(book(cells))


def test_a_formula_counts_as_last_calculated_but_not_as_a_stand_in_zero(book):
    assert means(book({"D4": "=D3+4"}, patch=("<v/>", "<v>6</v>"))) == [0, 2, 6]
    with pytest.raises(sdvrp.InputError, match=r"cell D4.*never calculated"):
        means(book({"D4": "=D3+4"}, patch=("<v/>", "<v>0</v>")))


def test_faults_in_an_unused_column_are_only_warned_of(book):
    def beyond_the_calendar(sheet):
        sheet["E2"].number_format = "yyyy-mm-dd"

    cells = {"E1": "remark", "E2": 1e12, "E3": "#REF!", "E4": "=1+1"}
    with pytest.warns(sdvrp.SdvrpWarning, match="3 cell.*not used.*cell E2"):
        assert means(book(cells, beyond_the_calendar)) == [0, 2, 5]


def test_rich_text_percentages_and_wrong_dimensions(book):
    def as_percent(sheet):
        sheet["D3"].number_format = "0%"

    cells = {"A3": CellRichText("E", TextBlock(InlineFont(b=True), "lm"))}
    problem = sdvrp.read(book(cells, as_percent, ('"A1:D4"', '"A1:B2"')), capacity=20)
    assert (problem.ids, problem.means.tolist()) == (("depot", "Elm", "Oak"), [0, 2, 5])


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda sheet: sheet.row_dimensions.group(3, 4, hidden=True), r"2 hidden row.*: 3, 4"),
        (lambda sheet: sheet.column_dimensions.group("C", "F", hidden=True), "column.*: C, D;"),
        (lambda sheet: setattr(sheet["A4"], "font", Font(strike=True)), "struck-through.*: 4"),
        (lambda sheet: setattr(sheet.parent.create_sheet("Old"), "sheet_state", "hidden"), "'Old'"),
    ],
)
def test_what_is_hidden_is_warned_of_once(book, edit, message):
    with pytest.warns(sdvrp.SdvrpWarning, match=message) as caught:
        assert means(book(edit=edit)) == [0, 2, 5]
    assert len(caught) == 1


def test_a_label_merged_down_holds_for_each_of_its_rows(book):
    days = [["id", "date", "demand"], ["Elm", "Mon", 1], [None, "Tue", 5]]
    days += [["Oak", "Mon", 4], ["Oak", "Tue", 4]]
    path = book(edit=lambda sheet: sheet.merge_cells("A2:A3"), Days=days, Shops=SHOPS)
    assert means(path, history=f"{path}#Days") == [0, 3, 4]


def test_a_quantity_merged_down_is_not_repeated(book):
    with (
        pytest.warns(sdvrp.SdvrpWarning, match="merged cells.*D3:D4"),
        pytest.raises(sdvrp.InputError, match=r"row 4.*empty"),
    ):
        means(book(edit=lambda sheet: sheet.merge_cells("D3:D4")))


def test_far_cells_make_no_long_rows(book):
    def colour(sheet):
        for row in range(5, 500):
            sheet.cell(row, 16_384).fill = PatternFill("solid", "FFFF00")

    (sheet,) = open_file(book({"XFD2": "far"}, colour), None)
    assert [len(row.cells) for row in sheet.rows()] == [4, 34, 4, 4]


def test_a_bare_matrix_may_start_anywhere_in_a_sheet(book):
    roads = [["Kilometres"], [], [None, 0, 1, 2], [None, 3, 0, 4], [None, 5, 6, 0]]
    path = book(Shops=SHOPS, Roads=roads)
    problem = sdvrp.read(path, capacity=20, matrix=path)
    assert problem.distances.tolist() == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


def test_any_text_reads_back_as_written(save):
    texts = ["a\x01b", "c\ufffed", "_x0001_", "=1+1", "#N/A"]
    (sheet,) = open_file(save(workbook_bytes([texts])), None)
    assert sheet.top()[0].cells == texts


@pytest.mark.parametrize(
    ("part", "content", "kind"),
    [
        ("content.xml", "", r"\.ods"),
        ("xl/workbook.bin", "", r"\.xlsb"),
        ("Index/Document.iwa", "", "Numbers"),
        ("xl/workbook.xml", "http://purl.oclc.org/ooxml/spreadsheetml/main", "Strict Open XML"),
    ],
)
def test_another_kind_of_workbook_is_refused_with_what_to_save_it_as(tmp_path, part, content, kind):
    with zipfile.ZipFile(tmp_path / "book", "w") as archive:
        archive.writestr(part, content)
    with pytest.raises(sdvrp.InputError, match=rf"{kind}.*save.*\.xlsx"):
        means(tmp_path / "book")


@pytest.mark.parametrize(
    "name",
    [
        "openpyxl.worksheet._reader.WorkSheetParser",
        "openpyxl.worksheet._reader.WorkSheetParser.parse_cell",
        "openpyxl.worksheet._read_only.ReadOnlyWorksheet._get_source",
    ],
)
def test_a_part_that_openpyxl_has_lost_is_not_blamed_on_the_file(book, monkeypatch, name):
    path = book()
    monkeypatch.delattr(name)
    with pytest.raises(sdvrp.SdvrpError, match="may well be sound") as failure:
        sdvrp.read(path, capacity=9)
    assert not isinstance(failure.value, sdvrp.InputError)


@pytest.mark.parametrize("wrong", [lambda _: {}, lambda: None, lambda _: int("x")])
def test_our_own_bug_is_not_blamed_on_the_file(book, monkeypatch, wrong):
    monkeypatch.setattr("sdvrp.formats.tables.worksheet._positions", wrong)
    with pytest.raises(sdvrp.SdvrpError, match=r"(Key|Type|Value)Error.* may well be sound"):
        sdvrp.read(book(), capacity=9)


@pytest.mark.parametrize(
    "patch",
    [
        ("</sheetData>", "</sheet"),
        ('<row r="2"', '<row r="two"'),
        ("<v>3</v>", "<v>three</v>"),
        ('<c r="B3"', '<c r="3B"'),
        ("</sheetData>", '</sheetData><mergeCells><mergeCell ref="A:A"/></mergeCells>'),
    ],
)
def test_a_sheet_that_makes_no_sense_is_damaged(book, patch):
    with pytest.raises(sdvrp.InputError, match="damaged"):
        sdvrp.read(book(patch=patch), capacity=9)
