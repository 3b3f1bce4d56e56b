import datetime

import pytest

import sdvrp

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning", "ignore:.* cannot be trusted")

# Two weeks from Monday 5 February 2024: light on Saturdays, and closed on Sundays.
DAYS = [datetime.date(2024, 2, 5) + datetime.timedelta(k) for k in range(14)]
ORDERS = {"Mill": [4, 5, 6, 5, 5, 2, 0] * 2, "Quay": [7, 8, 9, 8, 8, 2, 0] * 2}
FORMS = ["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d/%m/%y"]
FORMS += ["%d-%b-%y", "%B %d %Y", "%a %d %b", "%A", "%Y-%m-%dT09:30:00Z", "%m/%d/%Y 2:15 PM"]
FORMS += ["%Y年%m月%d日", "%d févr. %Y"]


@pytest.fixture
def read(save):
    places = save("id,x,y\ndepot,0,0\nMill,3,4\nQuay,6,0\n", "places.csv")
    return lambda text, **options: sdvrp.read(places, capacity=20, history=save(text), **options)


def wide(labels, orders=ORDERS):
    rows = [["id", *labels], *([name, *row[: len(labels)]] for name, row in orders.items())]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def long(labels):
    rows = (
        f"{name},{day},{row[k]}\n" for name, row in ORDERS.items() for k, day in enumerate(labels)
    )
    return "id,date,demand\n" + "".join(rows)


def down(labels):
    rows = zip(labels, *ORDERS.values(), strict=True)
    return "Date,Mill,Quay\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize("layout", [wide, long, down])
@pytest.mark.parametrize("form", [*FORMS, "serial"])
def test_weekdays_are_chosen_however_dates_are_written(read, layout, form):
    """45327 is 5 February 2024 to a spreadsheet."""
    labels = range(45327, 45341) if form == "serial" else [day.strftime(form) for day in DAYS]
    problem = read(layout(labels), history_days="mon-fri")
    assert problem.means[1:] == pytest.approx([5, 8])
    assert problem.demand.days.tolist() == [[4, 7], [5, 8], [6, 9], [5, 8], [5, 8]] * 2


def test_lists_and_ranges_of_weekdays(read):
    assert read(wide(DAYS), history_days="mon,wed-thu").means[1] == pytest.approx(5)
    assert read(long(DAYS), history_days="sat").means[1:].tolist() == [2, 2]


@pytest.mark.parametrize("layout", [wide, long, down])
def test_closed_and_light_days_are_named_and_still_count(read, layout):
    """Mill orders 27 a week. A Saturday has 4 in all, and the middle open day 13."""
    with pytest.warns(sdvrp.SdvrpWarning) as caught:
        assert read(layout(DAYS)).means[1] == pytest.approx(27 / 7)
    closed, light, few = (str(each.message) for each in caught)
    assert "only 14 days" in few
    assert "nobody orders on Sundays ('2024-02-11', '2024-02-18')" in closed
    assert "Saturdays have 31% of a usual day's orders" in light
    assert "--history-days mon-fri" in closed


def test_a_holiday_is_named(read):
    with pytest.warns(sdvrp.SdvrpWarning, match="nobody orders on 'd2'.*--history-days"):
        read(wide(["d1", "d2", "d3"], {"Mill": [1, 0, 2], "Quay": [1, 0, 1]}))


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y"])
def test_days_in_a_row_settle_the_order_of_day_and_month_with_a_warning(read, form):
    labels = [day.strftime(form) for day in DAYS[:7]]
    with pytest.warns(sdvrp.SdvrpWarning, match=r"may be 2024-02-05 \(\w+ first\) or 2024-05-02"):
        assert read(wide(labels), history_days="wed").means[1] == 6


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (wide(["01/02/2024", "05/03/2024"]), "'01/02/2024' may be 2024-02-01 .* or 2024-01-02"),
        (wide(["d1", "d2"]), "needs each weekday, but 'd1' shows none"),
        (wide(["5 Feb", "6 Feb"]), "'5 Feb' shows none"),
        (long(["2024-02-05", "2024-02-30"]), "'2024-02-30' shows none"),
        ("id,demand\nMill,4\nQuay,5\n", "orders with no date"),
        (wide(DAYS[5:7]), "none of its days is among"),
        ("id,Fri,Sat\nMill,,4\nQuay,5,5\n", "no record of 'Mill' among --history-days"),
    ],
)
def test_days_that_cannot_be_chosen_are_refused(read, text, message):
    with pytest.raises(sdvrp.InputError, match=f"case.csv: .*{message}"):
        read(text, history_days="mon-fri")


def test_doubtful_dates_do_not_matter_unless_weekdays_are_chosen(read):
    assert read(wide(["01/02/2024", "05/03/2024"])).means[1] == 4.5
