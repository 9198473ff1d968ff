"""What `xprune info` shows: what a graph is, and what can be promised on it."""

from fractions import Fraction

from expander_pruning.inputs.labelled_graph import counted
from expander_spec.constants import PRESETS
from expander_spec.limits import budget_and_floor
from xprune.info.options import InfoOptions
from xprune.shared.graphs import Loaded, Opened, inspect
from xprune.shared.options import HOLDS
from xprune.shared.phrases import evidence_for_phi, size
from xprune.shared.terminal import plain, print_json


def run(options: InfoOptions) -> int:
    found = inspect(options.graph, options.given)
    loaded = found if isinstance(found, Loaded) else None
    if options.json:
        print_json(found.info() | {"budget": loaded and _budgets(loaded)})
        return HOLDS
    rows = _sizes(found) | (_promises(loaded) if loaded else {"Expansion": "none: no edges"})
    print(plain(found.name))
    for title, value in rows.items():
        print(f"  {title:<12}{value}")
    return HOLDS


def _budgets(loaded: Loaded) -> dict[str, int]:
    table, budgets = loaded.graph.table, {}
    for name, preset in PRESETS.items():
        constants = preset(loaded.phi.value, table.size, table.edge_count)
        sizes = table.size, table.volume, table.edge_count
        budgets[name], _ = budget_and_floor(constants, True, *sizes)
    return budgets


def _sizes(found: Opened) -> dict[str, str]:
    source, table = found.graph.source, found.graph.table
    loops = source.self_loops_dropped
    return {
        "Vertices": f"{source.vertices:,}",
        "Edges": f"{source.edges:,}"
        + (f", besides {counted(loops, 'self-loop')}" if loops else ""),
        "Components": f"{source.components:,}",
        "Used": size(table.size, table.edge_count),
    }


def _promises(loaded: Loaded) -> dict[str, str]:
    phi = loaded.phi
    budgets = ", ".join(f"{name} {count:,}" for name, count in _budgets(loaded).items())
    return {
        "Expansion": f"at least {_number(phi.value)}, {evidence_for_phi(phi)}",
        "": f"at most {_number(phi.upper)}, the sparsest cut found",
        "Budget": f"{budgets}: the deletions provably within all bounds, by constants",
    }


def _number(value: Fraction) -> str:
    return f"{value} ({float(value):.3g})"
