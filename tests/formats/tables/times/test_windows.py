"""Windows and service times in tables. Each right value is minutes after midnight, by hand."""

import datetime
import logging
from math import inf

import openpyxl
import pytest

import sdvrp

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")


@pytest.fixture
def day(save):
    """The day of a table whose columns of time, set apart by bars, are given row by row."""

    def read(headings, *rows, depot=None, **options):
        places = ["depot|0|0|", *(f"{'ABCDE'[k]}|{k + 1}|0|2" for k in range(len(rows)))]
        lines = map("|".join, zip(places, [depot or "", *rows], strict=True))
        path = save("\n".join([f"id|x|y|demand|{headings}", *lines, ""]))
        options = {"speed": 60} | ({} if depot else {"depart": 0}) | options
        return sdvrp.read(path, capacity=9, **options).day

    return read


def windows(day):
    return list(zip(day.opens.tolist(), day.closes.tolist(), strict=True))


@pytest.mark.parametrize(
    "headings",
    [
        *("opens|closes", "earliest|latest", "ready_time|due_time", "WindowStart|WindowEnd"),
        *("Time from|Time to", "From|To", "tw_start|tw_end", "TWOpen|TWClose", "tw_min|tw_max"),
        *("READY TIME|DUE DATE", "opening_hour|closing_hour", "Earliest arrival|Latest arrival"),
        *("timewindowstart|timewindowend", "Service start|Service end", "TW1|TW2", "Von|Bis"),
        *("Delivery from|Delivery until", "first_receive_tm|last_receive_tm", "start_1|end_1"),
        *("Not before|Not after", "Opens (hh:mm)|Closes (hh:mm)", "最早时间|最晚时间"),
    ],
)
def test_headings_of_a_window(day, headings):
    assert windows(day(headings, "8:00|12:00", "|9:30"))[1:] == [(480, 720), (0, 570)]


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        *[("8:30", 510), ("08:30:30", 510.5), ("2:15 PM", 855), ("2:15p.m.", 855), ("2pm", 840)],
        *[("12:10 AM", 10), ("12 PM", 720), ("noon", 720), ("26:00", 1560), ("24:00", 1440)],
        *[("8h30", 510), ("8h", 480), ("8.30 Uhr", 510), ("8.30am", 510), ("\uff18\uff1a30", 510)],
        *[("00:00", 1440), ("midnight", 1440), ("570", 570), ("90min", 90), ("n/a", inf)],
        *[("2022-03-17T9:00:00", 540), ("17/03/2022 2:15 PM", 855), ("2022-03-17 00:00", 1440)],
        *[("2022-03-17T09:00:00+01:00", 540), ("1899-12-30 09:00:00", 540), ("inf", inf)],
        *[("1 day, 2:00:00", 1560), ("0830 hrs", 510), ("08:30:00+02:00", 510)],
    ],
)
def test_a_time_of_day(day, cell, minutes):
    assert day("closes", cell).closes[1] == minutes


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        *[("08:00-12:00", (480, 720)), ("8:00 – 12:00", (480, 720)), ("8:00~12:00", (480, 720))],
        *[("9am to 5pm", (540, 1020)), ("9-5pm", (540, 1020)), ("1:00-5:00 PM", (780, 1020))],
        *[("8:00 AM - 1:00 PM", (480, 780)), ("8-12h", (480, 720)), ("8h30-12h", (510, 720))],
        *[("[480, 720]", (480, 720)), ("(480,720)", (480, 720)), ("480-720", (480, 720))],
        *[("before 11:00", (0, 660)), ("after 14:00", (840, inf)), ("14:00-", (840, inf))],
        *[("from 8:00 to 9:00", (480, 540)), ("18:00-00:00", (1080, 1440)), ("24h", (0, inf))],
        ("2022-03-17 08:00 - 2022-03-17 12:00", (480, 720)),
        ("2022-03-17 08:00-12:00", (480, 720)),
        *[("8:00 AM 1:00 PM", (480, 780)), ("480,720", (480, 720))],
    ],
)
def test_a_window_in_one_cell(day, cell, window):
    assert windows(day("Opening hours", cell, "7:00-8:00"))[1:] == [window, (420, 480)]


@pytest.mark.parametrize(
    ("heading", "cell", "minutes"),
    [
        *[("service", "10", 10), ("service", "90s", 1.5), ("service", "45min", 45)],
        *[("service", "1h 30min", 90), ("service", "1:30", 90), ("service", "0:07:30", 7.5)],
        *[("service", "PT15M", 15), ("service", "0 days 00:20:00", 20), ("service", "7,5", 7.5)],
        *[("service_time_min", "12", 12), ("Duration (s)", "300", 5), ("unload_hours", "0.5", 30)],
        *[("ServiceTime", "5", 5), ("Stop time", "5", 5), ("Service (mm:ss)", "07:30", 7.5)],
        *[("Service time [h]", "20 mins", 20), ("service_seconds", "90", 1.5)],
    ],
)
def test_a_service_time(day, heading, cell, minutes):
    assert day(heading, cell, "", service="4min").service.tolist() == [0, minutes, 4]


@pytest.mark.parametrize(
    ("cells", "clock", "window"),
    [
        *[("905|1030", "hhmm", (545, 630)), ("0800|0000", "hhmm", (480, 1440))],
        *[
            ("8|17", "h", (480, 1020)),
            ("8.5|17", "h", (510, 1020)),
            ("8.30|17", "hhmm", (510, 1020)),
        ],
        *[("19800|36000", "s", (330, 600)), ("905|1030", "min", (905, 1030))],
        *[("8:00|1030", "hhmm", (480, 630)), ("45.0|1030.0", "hhmm", (45, 630))],
    ],
)
def test_bare_numbers_in_doubt_need_the_clock(day, cells, clock, window):
    with pytest.raises(sdvrp.InputError, match=r"row 3, column '\w+': .*--clock"):
        day("opens|closes", cells)
    assert windows(day("opens|closes", cells, clock=clock))[1] == window


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("start_min|end_min", "540|600"),
        ("CUSTOMER_TIME_WINDOW_FROM_MIN|CUSTOMER_TIME_WINDOW_TO_MIN", "540|600"),
        ("Start (min)|End (min)", "540|600"),
        ("Ready (s)|Due (s)", "32400|36000"),
        ("open_hour|close_hour", "9|10"),
        ("From (hhmm)|To (hhmm)", "900|1000"),
    ],
)
def test_a_unit_in_the_heading_of_a_window(day, headings, cells):
    assert windows(day(headings, cells))[1] == (540, 600)


def test_bare_minutes_are_never_read_in_silence(day, caplog):
    with caplog.at_level(logging.INFO, "sdvrp"):
        assert windows(day("From|To", "480|1030"))[1] == (480, 1030)
    assert "1030 is 17:10" in caplog.text
    with pytest.warns(sdvrp.SdvrpWarning, match="most could be clock times; only such as 1075"):
        day("opens|closes", "800|1030", "900|1075", "905|1100")


@pytest.mark.parametrize(
    ("headings", "cells", "options", "message"),
    [
        ("opens|closes", "12:00|9:00", {}, "row 3, column 'closes': the window closes at 9:00"),
        ("window", "9:00-5:00", {}, "row 3, column 'window': the window closes at 5:00"),
        ("opens|closes", "8:00|8:75", {}, "row 3, column 'closes': expected a time of day"),
        ("opens|closes", "800|1075", {"clock": "hhmm"}, "'1075' is no time of day"),
        ("service", "5 pallets", {}, "row 3, column 'service': expected a length of time"),
        ("service", "-5", {}, "row 3: the service time is negative"),
        ("Opening|Time from", "7:00|8:00", {}, "'Opening' and 'Time from'.*--columns opens="),
        ("Opening hours", "900-1700", {}, "--clock hhmm"),
        ("tw_min|tw_max", "905|1030", {}, "--clock hhmm"),
        ("opens|closes", "45453.25|45453.5", {}, "a spreadsheet's date and time"),
    ],
)
def test_a_fault_names_its_cell(day, headings, cells, options, message):
    with pytest.raises(sdvrp.InputError, match=message):
        day(headings, cells, **options)


@pytest.mark.parametrize(
    ("headings", "cells", "message"),
    [
        ("Hours", "8:00-12:00, 14:00-18:00", "second window.*'8:00-12:00, 14:00-18:00'"),
        ("Hours", "8:00-12:00 / 14:00-18:00", "second window"),
        ("Window 1|Window 2", "8:00-12:00|14:00-18:00", "second window.*'Window 2'"),
        ("open1|close1|open2|close2", "8:00|12:00|14:00|18:00", "'open2', 'close2'"),
        ("opens|closes|Lunch", "8:00|12:00|10:00-10:30", "breaks.*'Lunch'"),
        ("opens|closes|Service level|Due", "8:00|12:00|gold|2024-05-01", "'Due'"),
    ],
)
def test_what_is_not_planned_for_is_named(day, headings, cells, message):
    with pytest.warns(sdvrp.SdvrpWarning, match=message):
        assert windows(day(headings, cells))[1] == (480, 720)


def test_columns_settle_two_candidates_and_name_any_heading(day):
    columns = "opens=Time from,closes=Shut,service=Faff"
    with pytest.warns(sdvrp.SdvrpWarning, match="ignored: 'Opening'"):
        found = day("Opening|Time from|Shut|Faff", "7:00|8:00|9:00|3", columns=columns)
    assert (windows(found)[1], found.service[1]) == ((480, 540), 3)


def test_a_depot_that_works_through_midnight(day):
    rows = ("23:00|1:00", "0:30|2:00", "5:00|8:00", "20:00|23:30", "0:00|24:00")
    found = day("opens|closes", *rows, depot="22:00|06:00")
    assert windows(found) == [
        (1320, 1800),
        (1380, 1500),
        (1470, 1560),
        (1740, 1920),
        (1200, 1410),
        (0, inf),
    ]
    assert day("opens|closes", *rows, depot="22:00|06:00", depart="0:15").opens[0] == 1455
    assert windows(day("closes", "2:00", depot="6:00", depart="22:00")) == [(1320, 1800), (0, 1560)]


def test_a_window_that_spans_the_depots_rest_keeps_its_longer_part(day):
    found = day("opens|closes", "0:00|15:00", "0:00|6:30", depot="6:00|2:00")
    assert windows(found)[1:] == [(0, 900), (1440, 1830)]


def test_minutes_that_count_on_past_midnight_move_no_window(day):
    assert windows(day("opens|closes", "100|900", depot="500|1700", clock="min"))[1] == (100, 900)


def test_a_later_date_is_a_later_day(day):
    with pytest.warns(sdvrp.SdvrpWarning, match="from 2022-03-17 to 2022-03-18"):
        found = day("opens|closes", "2022-03-17 23:00|2022-03-18 01:00")
    assert windows(found)[1] == (1380, 1500)


def test_the_start_of_the_day(day, save):
    assert day("opens|closes", "9:00|10:00", depot="6:00|18:00", depart="7:30").opens[0] == 450
    with pytest.raises(sdvrp.InputError, match="the depot closes at 18:00"):
        day("opens|closes", "9:00|10:00", depot="6:00|18:00", depart="19:00")
    with pytest.warns(sdvrp.SdvrpWarning, match="--depart"):
        day("opens|closes", "9:00|10:00", depart=None)


def test_columns_alone_make_no_day(day):
    with pytest.warns(sdvrp.SdvrpWarning, match="--timed.*'From', 'Shut'"):
        assert day("From|Shut", "9:00|soon", columns="closes=Shut", speed=None, depart=None) is None


def test_no_speed_is_assumed_in_silence(day):
    with pytest.warns(sdvrp.SdvrpWarning, match="give --speed or --durations"):
        assert day("service", "5", speed=None).durations[0, 1] == 1
    assert day("service", "5", speed=20).durations[0, 1] == 3


def test_times_follow_their_rows(save):
    shops = save("id,x,y,demand,Window\nA,1,0,2,900-1000\nB,2,0,2,1000-1100\nC,3,0,0,600-1800\n")
    depot = save("name,x,y,Opening,Closing\nYard,0,0,0530,1900\n", "depot.csv")
    options = {"capacity": 9, "speed": 60, "clock": "hhmm", "first": 1}
    assert windows(sdvrp.read(shops, depot=depot, **options).day) == [(330, 1140), (540, 600)]
    assert windows(sdvrp.read(shops, depot="C", **options).day) == [(360, 1080), (540, 600)]


@pytest.mark.parametrize(
    ("heading", "value", "number_format", "minutes"),
    [
        ("closes", datetime.time(9, 30), "h:mm AM/PM", 570),
        ("closes", 2.375, "hh:mm", 540),
        ("closes", 1, "hh:mm", 1440),
        ("closes", 0, "hh:mm", 1440),
        ("closes", 26 / 24, "[h]:mm", 1560),
        ("closes", datetime.datetime(2022, 3, 17, 9), "yyyy-mm-dd hh:mm", 540),
        ("closes", datetime.datetime(2022, 3, 17), "yyyy-mm-dd hh:mm", 1440),
        ("closes", 905, r"00\:00", 545),
        ("service", datetime.timedelta(minutes=20), "[h]:mm:ss", 20),
        ("service", 7.5 / 1440, "mm:ss", 7.5),
        ("service (s)", datetime.time(0, 15), "h:mm", 15),
        ("service", 0.25, '0.00 "h"', 15),
    ],
)
def test_a_workbook_is_read_as_shown(tmp_path, heading, value, number_format, minutes):
    book = openpyxl.Workbook()
    for row in (["id", "x", "y", "demand", heading], ["depot", 0, 0], ["A", 1, 0, 2, value]):
        book.active.append(row)
    book.active["E3"].number_format = number_format
    book.save(path := tmp_path / "shops.xlsx")
    found = sdvrp.read(path, capacity=9, speed=60, depart=0).day
    assert getattr(found, heading.split()[0])[1] == minutes


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("order_start_time|order_end_time", "2024-06-10T07:30:00|2024-06-10T11:00:00"),
        ("JobEarliest|JobLatest", "450|660"),
        ("Gate opens|Gate closes", "7:30|11:00"),
        ("Start (dock)|End (dock)", "7:30|11:00"),
        ("open_gate|close_gate", "7:30|11:00"),
        ("Goods inwards hours", "7:30-11:00"),
        ("Appointment window", "7:30-11:00"),
    ],
)
def test_the_only_window_counts_whatever_else_its_headings_say(day, headings, cells):
    options = {"clock": "min"} if cells[0] == "4" else {}
    assert windows(day(headings, cells, **options))[1] == (450, 660)


@pytest.mark.parametrize(
    ("headings", "cells", "window"),
    [
        ("order_start|order_end|opens|closes", "6:00|7:00|8:00|9:00", (480, 540)),
        ("pickup_start|pickup_end|dropoff_start|dropoff_end", "6:00|7:00|8:00|9:00", (480, 540)),
        ("Mon open|Mon close|Sat open|Sat close", "6:00|7:00|8:00|9:00", (0, inf)),
        ("lunch_start|lunch_end", "12:00|13:00", (0, inf)),
        ("actual_start_time|actual_end_time", "12:00|13:00", (0, inf)),
        ("contract_start|contract_end", "2023-01-01 00:00|2025-01-01 00:00", (0, inf)),
        ("campaign_start|campaign_end", "120|480", (0, inf)),
        ("order_time", "12:00", (0, inf)),
    ],
)
def test_other_times_are_not_taken_for_the_window(day, headings, cells, window):
    with pytest.warns(sdvrp.SdvrpWarning, match=f"ignored: '{headings.split('|')[0]}'"):
        assert windows(day(headings, cells))[1] == window


@pytest.mark.parametrize("heading", ["Service (€)", "Unloading (min/pallet)", "Duration (km)"])
def test_a_service_time_in_another_unit_is_named_and_not_used(day, heading):
    with pytest.warns(sdvrp.SdvrpWarning, match=f"ignored: '{heading.split()[0]}"):
        assert day(heading, "7").service[1] == 0


@pytest.mark.parametrize(
    ("headings", "cells", "window"),
    [
        ("opening hours", "7.45-11.00", (465, 660)),
        ("Delivery hrs", "7,15 - 11", (435, 660)),
        ("opening_hour|closing_hour", "7.3|11.25", (450, 685)),  # a spreadsheet's 7.30
        ("opening_hour|closing_hour", "7.5|11.25", (450, 675)),
        ("opening hours", "7.75-11.00", (465, 660)),
        ("opening hours (h)", "7.25-11.00", (435, 660)),
    ],
)
def test_hours_in_a_heading_need_not_be_decimal(day, headings, cells, window):
    assert windows(day(headings, cells))[1] == window


@pytest.mark.parametrize(
    ("headings", "cells", "options", "opens", "cure"),
    [
        ("opening hours", "7.30-11.00", {"clock": "h"}, 438, "--clock hhmm"),
        ("opening hours (h)", "7.30-11.00", {}, 438, "--clock hhmm"),
        ("opening hours", "7.30-11.75", {}, 438, "--clock hhmm"),
        ("open_hour|close_hour", "7.25|11", {}, 435, "--clock hhmm"),
        ("opening hours", "7.50-11.00", {}, 470, "--clock h$"),
    ],
)
def test_hours_in_doubt_name_the_other_reading(day, headings, cells, options, opens, cure):
    with pytest.warns(sdvrp.SdvrpWarning, match=cure):
        assert day(headings, cells, **options).opens[1] == opens


@pytest.mark.parametrize("cell", ["EOD", "End of day", "COB", "no limit"])
def test_the_end_of_the_day_is_no_limit(day, cell):
    assert day("deadline", "9:15", cell).closes[1:].tolist() == [555, inf]
    found = day("window", f"9:15 - {cell}", f"by {cell}", cell)
    assert windows(found)[1:] == [(555, inf), (0, inf), (0, inf)]


@pytest.mark.parametrize(
    "cell",
    [
        *("Mo-Fr 07:30-11:00", "Mon–Fri: 7:30am - 11am", "Monday to Friday, 7:30 to 11:00"),
        *("Mo,We,Fr 07:30-11:00", "7:30-11:00 (Mon-Sat)", "daily 7:30-11:00", "Mo.-Fr. 7.30-11"),
        *("Mo-Sa 07:30-11:00; Su off", "lun-ven 7h30-11h"),
    ],
)
def test_days_of_the_week_beside_a_window(day, caplog, cell):
    with caplog.at_level(logging.INFO, "sdvrp"):
        assert windows(day("opening_hours", cell))[1] == (450, 660)
    assert "hold on any day" in caplog.text


def test_days_with_other_hours_or_none(day):
    with pytest.warns(sdvrp.SdvrpWarning, match="only the first holds"):
        assert windows(day("Hours", "Mo-Fr 07:30-11:00; Sa 09:00-10:00"))[1] == (450, 660)
    for cell in ("Mo-Fr", "Su closed"):
        with pytest.raises(sdvrp.InputError, match="expected a window"):
            day("Hours", "7:30-11:00", cell)
