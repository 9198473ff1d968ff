"""Labels for formats in which a vertex has both an identifier and, perhaps, a name."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from expander_pruning.inputs.columns.cells import Label, label_of
from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.reading.raw import RawGraph
from expander_pruning.reading.text.charsets import Notify


def with_names(graph: RawGraph, names: Mapping[int, str], notify: Notify) -> RawGraph:
    """Names are the labels if they tell all vertices apart. Identifiers then still find a vertex,
    unless that could be misunderstood."""
    identifiers = graph.labels
    if not names:
        return graph
    labels = [label_of(names[vertex]) for vertex in sorted(names)]
    if len(set(labels) - {""}) < len(identifiers):
        notify("vertices go by their numbers, since not every one has a name of its own")
        return graph
    aliases = dict(zip(identifiers, labels, strict=True))
    # An identifier may be another vertex's name.
    taken = set(labels)
    if clash := next(((i, name) for i, name in aliases.items() if i != name and i in taken), None):
        notify(f"vertices go by their names: {quoted(clash[0])} in the file is {quoted(clash[1])}")
        aliases = {}
    return replace(graph, labels=labels, aliases=aliases)


def composed(identifiers: list[Label], notify: Notify) -> list[Label]:
    """With accents composed as in any other label, unless that would merge two vertices."""
    labels = [label_of(name) if isinstance(name, str) else name for name in identifiers]
    uses = Counter(labels)
    if len(uses) == len(labels):
        return labels
    twin = quoted(uses.most_common(1)[0][0])
    notify(f"ids that differ only in how an accent is composed, as in {twin}, are kept apart")
    pairs = zip(labels, identifiers, strict=True)
    return [label if uses[label] == 1 else written for label, written in pairs]
