from xml.etree import ElementTree

from tests.report import samples


def test_print_gives_the_table_in_ascii():
    for subject, expected in ((samples.searched(), "74.94"), (samples.front(), "+33.3%")):
        assert expected in str(subject)
        assert str(subject).isascii()
        assert "\n" not in repr(subject)


def test_a_notebook_gets_a_table_whose_names_are_text():
    page = ElementTree.fromstring(samples.awkward_result()._repr_html_())
    first_row = [cell.text for cell in page.find("table/tbody/tr")]
    stops = " > ".join(samples.AWKWARD_NAMES) + " (50%)"
    assert first_row == ["1", stops, "15/10", "140.00", "74.94", "88%"]


def test_a_notebook_gets_a_row_for_each_plan_of_a_front():
    page = ElementTree.fromstring(samples.front()._repr_html_())
    assert [row[3].text for row in page.find("table/tbody")] == ["30.00", "20.00", "16.33", "0.00"]
