"""Certified against promised expansion, and the sparsest cuts found, in powers of ten of φ."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, log10, nan

from matplotlib.axes import Axes

from expander_invariants.pruning.verdict import Run
from xprune.shared.report.charts import COLOURS, Timeline

MOST_TICKS = 5


@dataclass(frozen=True)
class Expansions:
    """One value a bar: the least of its steps."""

    promised: Fraction | None
    certified: list[Fraction | None]
    sparsest: list[Fraction | None]
    passed_steps: int

    @classmethod
    def of(cls, run: Run, timeline: Timeline) -> "Expansions":
        certified = timeline.thinned([moment.certified for moment in run.history], min)
        sparsest = timeline.thinned(sparsest_cuts(run), min)
        promised = run.promise.guarantee if run.promise else None
        return cls(promised, certified, sparsest, len(run.history))

    def values(self) -> list[Fraction]:
        return [x for x in (self.promised, *self.certified, *self.sparsest) if x is not None]


@dataclass(frozen=True)
class Scale:
    """Heights are logarithms. Zero, which a disconnected remainder has, gets a row below them."""

    phi: Fraction
    powers: range
    top: float
    has_zero: bool

    @classmethod
    def of(cls, phi: Fraction, engines: Sequence[Expansions]) -> "Scale":
        values = [value for each in engines for value in each.values()]
        heights = [_logarithm(value / phi) for value in values if value > 0]
        low, top = floor(min([-1, *heights])), max([0, *heights])
        stride = ceil((top - low) / MOST_TICKS)
        powers = range(low // stride * stride, floor(top) + 1, stride)
        return cls(phi, powers, top, any(value <= 0 for value in values))

    def height(self, value: Fraction | None) -> float:
        if value is None:
            return nan
        return _logarithm(value / self.phi) if value > 0 else self.powers[0] - self.powers.step

    def apply(self, axes: Axes) -> None:
        ticks = {self.height(Fraction(0)): "0"} if self.has_zero else {}
        ticks |= {power: _times_phi(power) for power in self.powers}
        axes.set_yticks(list(ticks), list(ticks.values()))
        margin = self.powers.step / 5
        axes.set_ylim(min(ticks) - margin, self.top + margin)


def draw_expansion(
    axes: Axes, shown: Expansions, scale: Scale, timeline: Timeline, colour: str
) -> None:
    scale.apply(axes)
    if shown.promised is not None:
        height = scale.height(shown.promised)
        axes.axhline(height, color=COLOURS["ink"], linestyle=(0, (5, 3)), linewidth=1.2, zorder=4)
    if any(value is not None for value in shown.certified):
        heights = list(map(scale.height, shown.certified))
        edges = timeline.edges(shown.passed_steps)
        axes.stairs(heights, edges, baseline=None, color=colour, linewidth=2.2)
    middles = [(left + right) / 2 for left, right in pairwise(timeline.edges(timeline.steps))]
    heights = list(map(scale.height, shown.sparsest))
    axes.plot(middles[: len(heights)], heights, "o", color=COLOURS["faint"], markersize=4, zorder=5)


def _logarithm(value: Fraction) -> float:
    """A promise can be too small for a float."""
    return log10(value.numerator) - log10(value.denominator)


def _times_phi(power: int) -> str:
    factor = 10 ** abs(power) if abs(power) < 3 else f"1e{abs(power)}"
    return "phi" if not power else f"phi/{factor}" if power < 0 else f"{factor} phi"


def sparsest_cuts(run: Run) -> list[Fraction | None]:
    values, violation = [moment.sparsest for moment in run.history], run.violation
    if violation and violation.check == "expansion" and violation.inequality:
        values.append(Fraction(violation.inequality[0]))
    return values
