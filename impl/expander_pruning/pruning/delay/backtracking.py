"""Taking flow off an arc, back to the vertex that pays for it (Algorithms 2 and 4, repaired)."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from expander_pruning.pruning.delay.certificate import NO_ARC, Certificate


class Payment(NamedTuple):
    payer: int
    amount: int
    as_source: bool
    """Whether the payer had nothing flowing in, here or in an older generation."""
    handoffs: int


def newest_feeder(stack: Sequence[Certificate], newest: int, vertex: int) -> int:
    """The last position up to `newest` whose flow may still enter a vertex, or -1."""
    while newest >= 0 and not stack[newest].feeds(vertex):
        newest -= 1
    return newest


def backtrack(
    stack: Sequence[Certificate], depth: int, arc: int, most: int, is_pending: Callable[[int], bool]
) -> Payment:
    """Take between 1 and `most` units off a live arc of `stack[depth]`.

    A pending root hands its loss to the newest older generation that feeds it, whichever
    generation the root belongs to. The whole way is found first, so that its bottleneck can go at
    once, unless it ends in a link: that costs its root exactly one unit.
    """
    way: list[tuple[Certificate, int, int]] = []
    while True:
        certificate = stack[depth]
        root, least = certificate.trace(certificate.tail[arc])
        most = min(most, least, certificate.flow(arc))
        way.append((certificate, arc, root))
        links = root in certificate.unseen
        if links or not is_pending(root) or (depth := newest_feeder(stack, depth - 1, root)) < 0:
            break
        arc = stack[depth].linked_arc(root)
        if links := arc == NO_ARC:
            break
    amount = 1 if links else most
    for certificate, arc, top in way:
        certificate.take(arc, top, amount)
    if links:
        stack[depth].look(root)
    return Payment(root, amount, not links, len(way) - 1)
