"""The picture of a backtest: each figure as stated and as driven, plan after plan."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from sdvrp.formats.files import PathLike
from sdvrp.report.map_layout import BLUE, VERMILION
from sdvrp.report.plots.figures import save_figure
from sdvrp.report.plots.lettering import can_draw, text_style
from sdvrp.report.wording import plain
from sdvrp.solving.backtesting.outcome import IN_WORDS, SHARES, Backtest
from sdvrp.solving.backtesting.table import headline, measured, sentences

_MOST_LABELS = 6


def plot_backtest(backtest: Backtest, figure: Figure | None = None) -> Figure:
    """A panel for each figure, on the `Figure` given or on a new one."""
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=_size(backtest), layout="constrained")
    names = measured(backtest)
    panels = figure.subplots(len(names), sharex=True)
    for ax, name in zip(panels, names, strict=True):
        _draw(backtest, name, ax)
    panels[0].legend(frameon=False, ncols=2, loc="lower right", bbox_to_anchor=(1, 1))
    _label_days(backtest, panels[-1])
    title = "\n".join([headline(backtest), *sentences(backtest)])
    figure.suptitle(title, fontsize=10, wrap=True)
    return figure


def save_backtest_plot(backtest: Backtest, path: PathLike) -> None:
    save_figure(plot_backtest(backtest, Figure(_size(backtest), layout="constrained")), path)


def _size(backtest: Backtest) -> tuple[float, float]:
    return 7.5, 1.4 + 1.8 * len(measured(backtest))


def _draw(backtest: Backtest, name: str, ax: Axes) -> None:
    size = 4 if len(backtest.folds) < 60 else 2
    stated = [getattr(fold.stated, name) for fold in backtest.folds]
    driven = [getattr(fold.driven, name) for fold in backtest.folds]
    ax.plot(stated, "s--", color=BLUE, markersize=size, linewidth=1, label="Stated")
    ax.plot(driven, "o-", color=VERMILION, markersize=size, linewidth=1.4, label="Driven")
    ax.set_ylabel(IN_WORDS[name].capitalize() + " a day" * (name not in SHARES))
    if name != "cost":
        top = max(*stated, *driven, 0.01)
        ax.set_ylim(-0.04 * top, 1.08 * top)
    if name in SHARES:
        ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.tick_params(labelsize=9)
    ax.grid(alpha=0.25)


def _label_days(backtest: Backtest, ax: Axes) -> None:
    folds = backtest.folds
    ticks = range(0, len(folds), -(-len(folds) // _MOST_LABELS))
    labels = [plain(folds[tick].test[0])[:20] for tick in ticks]
    if not can_draw("".join(labels)):
        labels = [f"plan {tick + 1}" for tick in ticks]
    ax.set_xticks(ticks, labels, **text_style("".join(labels)))
    ax.set_xlabel("The first day on which each plan is driven")
