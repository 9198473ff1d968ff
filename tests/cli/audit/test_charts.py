from fractions import Fraction
from io import BytesIO
from itertools import pairwise

import matplotlib
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from matplotlib.image import imread

from cli.audit import audits
from expander_invariants.pruning.verdict import Run
from xprune.audit import charts
from xprune.audit.charts import recourse_and_work
from xprune.audit.expansion_chart import Expansions, Scale, sparsest_cuts
from xprune.audit.panels import draw_generations, draw_levels
from xprune.shared.report.charts import MOST_BARS, Timeline

STEPS, SPIKE = 5_003, 3_217


def bar_at(patch, step):
    heights, edges, _ = patch.get_data()
    return heights[edges.searchsorted(step) - 1]


@given(st.integers(1, 5000), st.data())
def test_thinning_keeps_a_spike_in_the_bar_that_covers_its_step(steps, data):
    length = data.draw(st.integers(1, steps))
    spike = data.draw(st.integers(1, length))
    timeline = Timeline(steps)
    bars = timeline.thinned([None] * (spike - 1) + [9] + [1] * (length - spike), max)
    spans = zip(bars, pairwise(timeline.edges(length)), strict=True)
    ((left, right),) = [span for bar, span in spans if bar == 9]
    assert left < spike < right
    assert len(bars) <= MOST_BARS


def test_the_figure_shows_each_engines_worst_on_a_shared_scale():
    runs = audits.passing().runs
    recourse_and_then_work = recourse_and_work(runs).axes
    worst = [run.worst_recourse for _, run in runs] + [run.worst_work for _, run in runs]
    assert [max(axes.patches[0].get_data().values) for axes in recourse_and_then_work] == worst
    ours, baseline = recourse_and_then_work[:2]
    assert ours.get_ylim() == baseline.get_ylim()
    assert [ours.get_title("left"), baseline.get_title("left")] == ["worst-case", "amortised"]


def test_the_figure_is_900_pixels_on_white_whatever_the_names_and_the_users_style():
    runs = [(r"$\undefined{$", audits.small().runs[0][1]), ("folder/" * 30 + "a.py:Mine", Run())]
    with matplotlib.rc_context({"text.usetex": True, "axes.facecolor": "black"}):
        figure = recourse_and_work(runs)
    picture = BytesIO()
    figure.savefig(picture)
    picture.seek(0)
    pixels = imread(picture)
    assert pixels.shape[1] == 900
    assert (pixels == 1).all(axis=2).mean() > 0.8
    assert figure.axes[1].get_title("left").endswith("a.py:Mine")


def test_a_long_run_keeps_its_spike_in_every_chart():
    run, timeline = audits.long_run(STEPS, SPIKE), Timeline(STEPS)
    recourse, work = recourse_and_work([("long", run)]).axes
    assert (bar_at(recourse.patches[0], SPIKE), bar_at(work.patches[0], SPIKE)) == (977, 54_321)
    levels, generations = Figure().subplots(2)
    draw_levels(levels, run.history, timeline, "blue")
    draw_generations(generations, run.history, "blue")
    assert bar_at(levels.patches[0], SPIKE) == 2
    assert [bar_at(patch, SPIKE) for patch in generations.patches] == [500, 800, 950, 950]
    shown = Expansions.of(run, timeline)
    assert (min(shown.certified), min(shown.sparsest)) == (Fraction(1, 900), Fraction(1, 800))


def test_the_failing_step_is_charted():
    ((_, hasty),), ((_, lazy),) = audits.small(audits.Hasty).runs, audits.small().runs
    assert charts.recourse(hasty) == [1, 2]
    assert sparsest_cuts(lazy)[lazy.violation.step - 1] == Fraction(1, 17)


def test_the_scale_has_room_for_zero_and_for_what_no_float_holds():
    values = [Fraction(0), Fraction(1, 10**400), Fraction(1, 10), Fraction(1)]
    scale, axes = Scale.of(Fraction(1, 10), [Expansions(None, [], values, 4)]), Figure().subplots()
    scale.apply(axes)
    bottom, top = axes.get_ylim()
    assert all(a < b for a, b in pairwise([bottom, *map(scale.height, values), top]))
    labels = [label.get_text() for label in axes.get_yticklabels()]
    assert (labels[0], labels[-1]) == ("0", "phi")
