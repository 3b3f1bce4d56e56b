import random
from contextlib import suppress

import pytest

import sdvrp
from sdvrp.formats.options.read_options import ReadOptions

PIECES = [*"0189:.,-/ Th[(&+€²", "30", "12:00", "pm", "2022-03-17", "min", "inf", "1e9", "after "]


@pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")
def test_any_cell_gives_a_problem_or_our_error(save):
    draw = random.Random(1)

    def cell():
        return "".join(draw.choices(PIECES, k=draw.randrange(5)))

    for _ in range(100):
        headings = draw.choice(["opens|closes", "window|service", "Ready (s)|TW2", "From|To"])
        shops = f"id|x|y|demand|{headings}\ndepot|0|0||{cell()}|\nA|1|0|2||{cell()}\n"
        fleet = save(f"name|capacity|{draw.choice(['count', 'rate'])}\nvan|9|{cell()}\n", "f.csv")
        clock = draw.choice([None, "h", "hhmm"])
        for options in ({"capacity": 9, "timed": True, "clock": clock}, {"fleet": fleet}):
            with suppress(sdvrp.InputError):
                assert sdvrp.read(save(shops), **options).size == 1
        for name in ("shift", "depart", "fleet"):
            with suppress(sdvrp.InputError):
                ReadOptions(**{name: cell()})
