"""Turns what a case says to the commands into flags. `sdvrp.read` takes the rest of it."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from sdvrp.support.errors import InputError

# Other commands would overwrite the plan with something else, or take these in another sense.
_FOR_SOLVE_ALONE = ("out", "plot", "report", "start", "keep", "pick")


def flags_from_cases(
    command: str, instances: Iterable[str], known: Collection[str], typed: Sequence[str]
) -> list[str]:
    """Those that the command knows, and the user has not typed."""
    given = {word.partition("=")[0].replace("_", "-") for word in typed}
    stated = [
        {flag: text for flag, text in _flags(command, each) if flag in known and flag not in given}
        for each in instances
    ]
    merged = {flag: text for flags in stated for flag, text in flags.items()}
    for flag in merged:
        if len({flags[flag] for flags in stated if flag in flags}) > 1:
            raise InputError(f"the cases differ in {flag[2:]}, so give {flag} for all of them")
    return list(merged.values())


def _flags(command: str, instance: str) -> Iterator[tuple[str, str]]:
    from sdvrp.formats.case import settings_in

    for name, value in settings_in(instance).items():
        flag = "--" + name.replace("_", "-")
        if value is not False and (command == "solve" or name not in _FOR_SOLVE_ALONE):
            yield flag, flag if value is True else f"{flag}={value}"
