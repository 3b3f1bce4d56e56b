import pytest

import sdvrp

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

DISTANCES = [[0, 1, 2, 3], [4, 0, 5, 6], [7, 8.5, 0, 9], [10, 11, 12, 0]]
CLEAN = ",depot,A,B,007\ndepot,0,1,2,3\nA,4,0,5,6\nB,7,8.5,0,9\n007,10,11,12,0\n"
SAME = {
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
        (CLEAN.replace("8.5", ""), "row 4: the distance to 'A' is empty"),
        (CLEAN.replace("8.5", "-1"), "row 4: the distance to 'A' is negative"),
        (CLEAN.replace("8.5", "inf"), "row 4: the distance to 'A' must be a finite number"),
        ("0,1,2,3\n4,0,5,6\n", "no row lists the ids"),
    ],
)
def test_a_bad_matrix_is_refused(customers, save, content, message):
    with pytest.raises(sdvrp.InputError, match=f"case.csv.*{message}"):
        sdvrp.read(customers, capacity=10, matrix=save(content))
