"""What is stored: the graph, and each vertex's id. Pruners and unfinished repairs are not."""

import numpy as np

from expander_pruning.dynamic.clustering import Cluster
from expander_pruning.dynamic.upkeep import Upkeep
from expander_pruning.saving.values import Form, column
from expander_spec.numerics.edge_table import LARGEST_VOLUME, EdgeTable


def form_of(upkeep: Upkeep, vertices: list[int]) -> Form:
    """The vertices are numbered by their positions in `vertices`, which ascend."""
    clustering, clusters, limits = upkeep.clustering, upkeep.ids.clusters, upkeep.limits
    place = {vertex: number for number, vertex in enumerate(vertices)}
    rows = [
        (number, place[other], copies)
        for vertex, number in place.items()
        for other, copies in clustering.near[vertex].items()
        if vertex < other
    ]
    tails, heads, copies = np.array(rows, np.int64).reshape(-1, 3).T
    # A cluster whose repair is dropped is stored as due for one.
    cuts = [0 if each.repair else each.repaired_cut for each in clusters.values()]
    return {
        "phi": limits.phi,
        "options": {"pace": limits.pace, "small_volume": limits.small_volume},
        "tails": tails,
        "heads": heads,
        "copies": copies,
        "id_of": [clustering.owner[vertex].id for vertex in vertices],
        "ids": list(clusters),
        "repaired_cuts": cuts,
        "next_id": upkeep.ids.issued,
        "until_survey": 0 if upkeep.is_surveying else max(0, upkeep.survey_due - upkeep.updates),
    }


def resume(upkeep: Upkeep, form: Form, size: int) -> None:
    """Fill an empty `upkeep`. Data that does not fit together raises `ValueError`."""
    issued, until_survey = column([form["next_id"], form["until_survey"]], 2**62).tolist()
    tails, heads = column(form["tails"], size), column(form["heads"], size)
    copies, id_of = column(form["copies"], LARGEST_VOLUME), column(form["id_of"], issued).tolist()
    clusters = {number: Cluster() for number in column(form["ids"], issued).tolist()}
    if (
        len(id_of) != size
        or clusters.keys() != set(id_of)
        or (tails >= heads).any()
        or not copies.all()
    ):
        raise ValueError("the labels, edges and clusters do not agree")
    cuts = column(form["repaired_cuts"], LARGEST_VOLUME).tolist()
    for (number, cluster), cut in zip(clusters.items(), cuts, strict=True):
        upkeep.ids.give(cluster, number)
        cluster.repaired_cut = cut
    upkeep.resume(EdgeTable.build(size, tails, heads, copies), [clusters[x] for x in id_of])
    upkeep.ids.issued, upkeep.survey_due = issued, until_survey
