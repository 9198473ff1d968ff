"""What one update did. It is recorded only if `state()` was called after the update before."""

from dataclasses import dataclass, field

from expander_pruning.sparsifier.pieces.piece import Piece
from expander_pruning.sparsifier.sample import Bucket, Refreshed
from expander_pruning.sparsifier.store import Store
from expander_spec.graph import edge
from expander_spec.sparsifier import state


@dataclass
class UpdateLog:
    weight_class: int = 0
    slots: list[int] = field(default_factory=list)
    """The slots of the edges whose owner, rates or weight may have changed."""
    pieces: list[state.Piece] = field(default_factory=list)
    told: list[state.Told] = field(default_factory=list)
    retired: list[int] = field(default_factory=list)
    slices: list[state.Slice] = field(default_factory=list)
    redrawn: list[state.Bucket] = field(default_factory=list)
    offers: list[state.Offers] = field(default_factory=list)
    walks: list[state.Walk] = field(default_factory=list)
    guests: list[state.Guest] = field(default_factory=list)
    loosened: int = 0
    freeing: int = 0

    def note_step(
        self, piece: Piece, position: int, pruned: tuple[int, ...], work: int, job: int | None
    ) -> None:
        link, machine = edge(*piece.split.link(position)), piece.machine
        shown = machine.exhausted, machine.volume_bound(piece.deletions), machine.state()
        self.told.append(state.Told(piece.number, link, pruned, work, *shown, job))

    def note_draws(self, done: Refreshed, store: Store) -> None:
        labels = store.labels

        def shown(buckets: list[Bucket]) -> tuple[state.Bucket, ...]:
            return tuple(state.Bucket(self.weight_class, labels[x.vertex], x.rate) for x in buckets)

        self.redrawn += shown(done.redrawn)
        self.offers += [state.Offers(labels[vertex], *rest) for vertex, *rest in done.offers]
        self.walks += [state.Walk(labels[start], shown(path)) for start, path in done.walks]


def piece_record(piece: Piece, store: Store) -> state.Piece:
    split, machine, graph = piece.split, piece.machine, piece.graph
    vertex_of = [store.labels[split.names[vertex]] for vertex in split.vertex_of]
    links = list(zip(split.copy_at[::2], split.copy_at[1::2], strict=True))
    return state.Piece(
        piece.number,
        piece.weight_class,
        [(vertex_of[one], vertex_of[other]) for one, other in links],
        links,
        vertex_of,
        graph.table(),
        piece.phi,
        piece.samples,
        piece.allowance,
        machine.guarantee,
        machine.recourse_bound,
        machine.budget,
        [(graph.tail(arc), graph.head[arc]) for arc in machine.timeline.deleted],
        list(machine.timeline.publication_order),
    )
