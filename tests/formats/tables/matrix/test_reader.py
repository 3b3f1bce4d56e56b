import pytest

import sdvrp

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

DISTANCES = [[0, 1, 2, 3], [4, 0, 5, 6], [7, 8.5, 0, 9], [10, 11, 12, 0]]
CLEAN = ",depot,A,B,007\ndepot,0,1,2,3\nA,4,0,5,6\nB,7,8.5,0,9\n007,10,11,12,0\n"
IDS = ["depot", "A", "B", "007"]
BARE = "0,1,2,3\n4,0,5,6\n7,8.5,0,9\n10,11,12,0\n"


def beside(labels, text=BARE):
    return "".join(f"{a},{b}\n" for a, b in zip(labels, text.splitlines(), strict=True))


def pairs(header, form="{0},{1},{2}", ids=IDS, keep=lambda i, j: i != j):
    roads = [(i, j) for i in range(4) for j in range(4) if keep(i, j)]
    rows = [form.format(ids[i], ids[j], DISTANCES[i][j]) for i, j in roads]
    return "\n".join(filter(None, [header, *rows])) + "\n"


PAIRS = pairs("from,to,km")
SAME = {
    "bare": BARE,
    "bare, with a title and a note": "Road km\n" + BARE + "\nFrom the map\n",
    "bare, aligned by spaces": BARE.replace(",", "   ").replace("\n", "\n "),
    "bare, with tabs and spaces": BARE.replace(",", " ", 2).replace(",", "\t"),
    "bare, with spaces and decimal commas": BARE.replace(",", " ").replace(".", ","),
    "bare, with semicolons": BARE.replace(",", ";").replace(".", ","),
    "bare, with an infinite diagonal": "inf,1,2,3\n4,inf,5,6\n7,8.5,inf,9\n10,11,12,inf\n",
    "bare, with a blank diagonal": ",1,2,3\n4,,5,6\n7,8.5,,9\n10,11,12,\n",
    "numbered as by pandas": ",0,1,2,3\n" + beside("0123"),
    "numbered from 1, with a corner": "node,1,2,3,4\n" + beside("1234"),
    "numbered as by R": "V1,V2,V3,V4\n" + beside("1234"),
    "numbers above only": "0,1,2,3\n" + BARE,
    "numbers beside only": beside("1234"),
    "ids above only": "A,depot,B,007\n0,4,5,6\n1,0,2,3\n8.5,7,0,9\n11,10,12,0\n",
    "ids beside only": beside(IDS),
    "ids above and numbers beside": ",depot,A,B,007\n" + beside("0123"),
    "pairs": PAIRS,
    "pairs, repeated alike": PAIRS + "A,B,5.0\n",
    "pairs, with the diagonal": pairs("Origin ID,Destination ID,Cost", keep=lambda i, j: True),
    "pairs, the end first": pairs("ToNode;Metres;FromNode", "{1};{2};{0}"),
    "pairs, with places": pairs("from_lat,from_id,to_lat,to_id,length", "1.5,{0},2.5,{1},{2}"),
    "pairs, numbered": pairs("i,j,d", ids="1234"),
    "pairs, under unknown headings": pairs("Store 1,Store 2,Weg"),
    "pairs, with no header": pairs(""),
    "clean": CLEAN,
    "a corner and a title": "Road km\n\nfrom/to" + CLEAN,
    "no corner": CLEAN[1:],
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "blank diagonal": CLEAN.replace(",0,", ",,").replace(",0\n", ",-\n"),
    "ids that a spreadsheet changed": CLEAN.replace("007", "7").replace("depot", "Depot"),
    "another order, and a further place": ",B,Z,007,A,depot\n007,12,1,0,11,10\nZ,1,0,1,1,1\n"
    "A,5,1,6,0,4\ndepot,2,1,3,1,0\nB,0,1,9,8.5,7\n",
    "ids in the last column": "depot,A,B,007,\n0,1,2,3,depot\n4,0,5,6,A\n7,8.5,0,9,B\n"
    "10,11,12,0,007\n",
}


@pytest.mark.parametrize("form", SAME)
def test_a_matrix_is_matched_by_id_and_a_row_is_from(customers, save, form):
    problem = sdvrp.read(customers, capacity=10, matrix=save(SAME[form]))
    assert problem.distances.tolist() == DISTANCES


def test_numeric_ids_are_not_mistaken_for_distances(save):
    table = save("id,demand\n0,\n1,5\n2,5\n", "customers.csv")
    problem = sdvrp.read(table, capacity=10, matrix=save("0,2,1,0\n1,1,0,2\n0,2,1,0\n2,0,2,1\n"))
    assert problem.distances.tolist() == [[0, 1, 2], [2, 0, 1], [1, 2, 0]]
    assert problem.coordinates is None


def test_thousands_are_not_read_as_decimals(customers, save):
    text = SAME["decimal commas"].replace("12", "1.200")
    assert sdvrp.read(customers, capacity=10, matrix=save(text)).distances[3, 2] == 1200


def test_round_applies_to_a_matrix_with_halves_going_up(customers, save):
    assert sdvrp.read(customers, capacity=10, matrix=save(CLEAN), round=True).distances[2, 1] == 9


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("\nB,", "\nZ,"), "no row for 'B'"),
        (CLEAN.replace(",B,", ",Z,"), "row 1: the matrix has no column for 'B'"),
        (CLEAN + "A,4,0,5,6\n", "row 6: 'A' is in row 3 too"),
        (CLEAN.replace("B,7,", "B,,"), "row 4: no road from 'B' to 'depot'.*any visit may fail"),
        (CLEAN.replace("8.5,", ""), "row 4: the row stops short"),
        (CLEAN[:-6], "row 5: the row stops short"),
        (CLEAN.replace("8.5", "-1"), "row 4: the distance to 'A' is negative"),
        (CLEAN.replace("8.5", "far"), "row 4: the distance to 'A' must be a finite number"),
        ("0,1,2,3\n4,0,5,6\n", "no row lists the ids"),
        ("0,1,2\n4,0,5\n7,8,0\n", "4 rows of 4 numbers"),
        ("0,1,2,3\n0,1,2,3\n4,0,5,6\n7,8,0,9\n", "4 rows of 4 numbers"),
        (",1,2,3\n1,0,5,6\n2,8,0,9\n3,11,12,0\n", "4 rows of 4 numbers"),
        (",0,1,2\n0,,5,6\n1,8,,9\n2,11,12,\n", "4 rows of 4 numbers"),
        ("W,X,Y,Z\n" + BARE, "no row lists the ids"),
        (BARE.replace("8.5", "-1"), "row 3: the distance in column 2 is negative"),
        (PAIRS + "A,B,50\n", "row 14: the road from 'A' to 'B' has another distance in row 6"),
        (PAIRS.replace("007", "Z"), "no pair has '007'"),
        (PAIRS.replace("B,depot,7\n", ""), "no road from 'B' to 'depot'"),
        (pairs("from,to,car,van", "{0},{1},{2},1"), "'car' and 'van' could.*--columns distance="),
    ],
)
def test_a_bad_matrix_is_refused(customers, save, content, message):
    with pytest.raises(sdvrp.InputError, match=f"case.csv.*{message}"):
        sdvrp.read(customers, capacity=10, matrix=save(content))


def read(table, matrix, **options):
    return sdvrp.read(table, capacity=10, matrix=matrix, **options).distances.tolist()


def test_a_bare_matrix_follows_the_table_whatever_its_depot_and_first(save, caplog):
    """The depot is the third row, so with --first 2 the nodes are rows 3, 1 and 2."""
    table = save("id,demand\nA,1\nB,1\ndepot,\nC,1\n", "customers.csv")
    with caplog.at_level("INFO", "sdvrp"):
        assert read(table, save(BARE), first=2) == [[0, 7, 8.5], [2, 0, 1], [5, 4, 0]]
    assert "in the order of the customers' table" in caplog.text


def test_numbers_that_are_not_the_ids_are_warned_of(save):
    table = save("id,demand\n1,\n2,1\n3,1\n4,1\n", "customers.csv")
    with pytest.warns(sdvrp.SdvrpWarning, match="'1' is number 0 here"):
        assert read(table, save(SAME["numbered as by pandas"])) == DISTANCES


@pytest.mark.parametrize("mark", ["", "inf", "Infinity", "∞", "-"])
@pytest.mark.parametrize("text", [CLEAN, BARE, PAIRS], ids=["labelled", "bare", "pairs"])
def test_a_blank_or_infinite_cell_is_a_missing_road(customers, save, text, mark):
    with pytest.warns(sdvrp.SdvrpWarning, match="1 missing road.*from 'B' to 'A'"):
        assert read(customers, save(text.replace("8.5", mark)))[2] == [7, float("inf"), 0, 9]


def test_a_huge_mark_stays_a_number(customers, save):
    assert read(customers, save(CLEAN.replace("8.5", "1e9")))[2][1] == 1e9


@pytest.mark.parametrize(
    "text",
    [
        ",depot,A,B,007\ndepot,0,,,\nA,4,0,,\nB,7,8.5,0,\n007,10,11,12,0\n",
        ",depot,A,B,007\ndepot,0,4,7,10\nA,0,0,8.5,11\nB,0,0,0,12\n007,0,0,0,0\n",
        ",A,depot,B,007\nA,,4,8.5,11\ndepot,,,7,10\nB,,,,12\n007,,,,\n",
        "depot A B 007\ndepot 0\nA 4 0\nB 7 8.5 0\n007 10 11 12 0\n",
        "0\n4 0\n7 8.5 0\n10 11 12 0\n",
        "0 4 7 10\n0 8.5 11\n0 12\n0\n",
        "0,4,7,10\n,0,8.5,11\n,,0,12\n,,,0\n",
        pairs("from,to,km", keep=lambda i, j: i > j),
    ],
)
def test_a_triangle_is_mirrored(customers, save, caplog, text):
    with caplog.at_level("INFO", "sdvrp"):
        found = read(customers, save(text))
    assert found == [[0, 4, 7, 10], [4, 0, 8.5, 11], [7, 8.5, 0, 12], [10, 11, 12, 0]]
    assert "mirrored" in caplog.text


def test_a_matrix_of_zeros_is_warned_of(customers, save):
    with pytest.warns(sdvrp.SdvrpWarning, match="12 of the 12 roads are 0"):
        read(customers, save("0,0,0,0\n" * 4))


def test_of_two_value_columns_the_distance_is_taken_unless_another_is_named(customers, save):
    path = save(pairs("from,to,Minutes,Distance (km)", "{0},{1},99,{2}"))
    with pytest.warns(sdvrp.SdvrpWarning, match="not 'Minutes'"):
        assert read(customers, path) == DISTANCES
    assert read(customers, path, columns="distance=minutes")[0] == [0, 99, 99, 99]


def test_columns_name_the_ends_of_pairs(customers, save):
    path = save(pairs("b,a,c", "{1},{0},{2}").replace("b,a,c", "Drop,Pick,c"))
    assert read(customers, path, columns="from=Pick,to=Drop") == DISTANCES


def test_a_numbered_triangle_of_small_values_keeps_its_labels_out(save):
    table = save("id,demand\ndepot,\nA,1\nB,1\n", "customers.csv")
    found = read(table, save(",0,1,2\n0,,,\n1,0.5,,\n2,0.9,0.4,\n"))
    assert found == [[0, 0.5, 0.9], [0.5, 0, 0.4], [0.9, 0.4, 0]]


@pytest.mark.parametrize("text", ["0 2 30\n2 0 28\n30 28 0\n", "0 28 2\n28 0 30\n2 30 0\n"])
def test_a_depot_from_its_own_file_is_first_or_where_the_coordinates_put_it(save, text):
    """On a line, the depot is at 0 and the customers at 2 and 30."""
    table = save("id,x,y,demand\nA,2,0,1\nB,30,0,1\n", "customers.csv")
    depot = save("id,x,y\nYard,0,0\n", "depot.csv")
    assert read(table, save(text), depot=depot) == [[0, 2, 30], [2, 0, 28], [30, 28, 0]]


def test_a_matrix_of_another_size_is_told_with_both(save):
    matrix = save(BARE, "km.csv")
    shops = "id,demand\nElm,4\nOak,2\n"
    with pytest.warns(sdvrp.SdvrpWarning, match="'Elm' is taken as the depot"):
        with pytest.raises(sdvrp.InputError, match=r"one row more .* 3, perhaps the depot's"):
            sdvrp.read(save(shops + "Ash,5\n"), matrix=matrix, capacity=9)
        with pytest.raises(sdvrp.InputError, match=r"has 4 rows, but .* needs 2 rows"):
            sdvrp.read(save(shops), matrix=matrix, capacity=9)
