"""What an experiment returns, and the Markdown that it is made of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from benchmarks.runner.bench import Figures

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Target:
    """One of our own aims. It is met only if the worst of the values meets it."""

    title: str
    values: Sequence[float]
    goal: float
    is_upper_limit: bool

    @property
    def worst(self) -> float:
        return max(self.values) if self.is_upper_limit else min(self.values)

    @property
    def best(self) -> float:
        return min(self.values) if self.is_upper_limit else max(self.values)

    @property
    def met(self) -> bool:
        return self.worst <= self.goal if self.is_upper_limit else self.worst >= self.goal


def at_most(goal: float, title: str, values: Sequence[float]) -> Target:
    return Target(title, values, goal, is_upper_limit=True)


def at_least(goal: float, title: str, values: Sequence[float]) -> Target:
    return Target(title, values, goal, is_upper_limit=False)


@dataclass(frozen=True)
class Report:
    text: str
    """The Markdown for the docs. It has no targets."""
    targets: Sequence[Target] = ()
    """The runner prints these, and never publishes them."""
    pictures: Mapping[str, Callable[[], Figure]] = field(default_factory=dict)
    """By file name. They are drawn only to be published."""


def scorecard(targets: Sequence[Target]) -> str:
    rows = [
        (
            each.title,
            number(each.worst),
            number(each.best),
            f"at {'most' if each.is_upper_limit else 'least'} {number(each.goal)}",
            "yes" if each.met else "**no**",
        )
        for each in targets
    ]
    return table("Figure | Worst | Best | Target | Met", rows) if rows else ""


def worst_and_best(heading: str, targets: Sequence[Target]) -> str:
    """The figures behind some targets, without the targets."""
    rows = [(each.title, number(each.worst), number(each.best)) for each in targets]
    return table(f"{heading} | Worst | Best", rows)


def table(headings: str, rows: Iterable[Iterable[object]]) -> str:
    """The headings are separated by ` | `."""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    return "\n".join([f"| {headings} |", "|---" * (headings.count("|") + 1) + "|", *lines])


def paragraphs(*texts: str) -> str:
    return "\n\n".join(filter(None, texts))


def code(text: str) -> str:
    """A user's text, such as a file name, that stays text in a table."""
    return "`" + "".join(c if c.isprintable() and c not in "`|" else "?" for c in text) + "`"


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def column(rows: Iterable[Figures], key: str, over: str | None = None) -> list[float]:
    """A figure of each run, or the ratio of two of its figures."""
    return [row[key] / row[over] if over else row[key] for row in rows]


def ratios(above: Iterable[Figures], below: Iterable[Figures], key: str) -> list[float]:
    """Of the same figure in two series of runs, seed by seed."""
    return [one[key] / other[key] for one, other in zip(above, below, strict=True)]


def least(rows: Iterable[Figures], key: str, scale: float = 1) -> str:
    return number(scale * min(column(rows, key)))


def most(rows: Iterable[Figures], key: str, scale: float = 1) -> str:
    return number(scale * max(column(rows, key)))


def span(rows: Sequence[Figures], key: str, scale: float = 1) -> str:
    low, high = least(rows, key, scale), most(rows, key, scale)
    return low if low == high else f"{low}–{high}"
