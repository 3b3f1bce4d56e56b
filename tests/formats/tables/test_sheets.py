import pytest

import sdvrp


@pytest.mark.parametrize("title", ["", "Tournée du lundi\n\n"])
@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize(
    "header",
    [
        ["No de bon", "Masse du lot", "Latitude", "Longitude"],
        ["No bon", "Masse", "Latitude", "Longitude"],
    ],
)
def test_a_header_that_lacks_a_column_is_quoted_as_its_columns(save, header, delimiter, title):
    rows = [header, ["Le bon A", "120", "48.1", "2.3"], ["Le bon B", "80", "48.2", "2.4"]]
    path = save(title + "".join(delimiter.join(row) + "\n" for row in rows))
    with pytest.raises(sdvrp.InputError, match=f"the header {', '.join(map(repr, header))} lacks"):
        sdvrp.read(path, capacity=500)


@pytest.mark.parametrize(
    "text",
    [
        "id x y demand\ndepot 0,5 0,5\nA 1,5 2,5 3\nB 2,5 1,5 4\n",
        "id\tx y demand\ndepot\t0 0 0\nA\t1 2 3\nB\t2 1 4\n",
        "id x y demand\ndepot 0 0\nLee,Ann 1 2 3\nRoy,Bo 2 1 4\n",
    ],
)
def test_spaces_set_columns_apart_though_another_delimiter_is_on_most_lines(save, text):
    assert sdvrp.read(save(text), capacity=9).means[1:].tolist() == [3, 4]
