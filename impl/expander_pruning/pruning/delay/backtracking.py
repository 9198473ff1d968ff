"""Taking flow off an arc, back to the vertex that sent it (Algorithms 2 and 4, repaired).

Flow is removed along a whole path, so the vertices inside it keep their balance. Only the first
vertex of the path, the payer, sends less than before.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from expander_pruning.pruning.delay.certificate import NO_ARC, Certificate


class Payment(NamedTuple):
    payer: int
    amount: int
    as_source: bool
    """Whether the payer had nothing flowing in, here or in an older generation."""
    handoffs: int


def newest_with_inflow(stack: Sequence[Certificate], newest: int, vertex: int) -> int:
    """The last position up to `newest` whose flow may still enter a vertex, or -1."""
    while newest >= 0 and not stack[newest].has_inflow(vertex):
        newest -= 1
    return newest


def backtrack(
    stack: Sequence[Certificate], depth: int, arc: int, most: int, is_pending: Callable[[int], bool]
) -> Payment:
    """Take between 1 and `most` units off a live arc of `stack[depth]`.

    If the path starts at a pending vertex, it continues in the newest older generation whose flow
    enters that vertex, whichever generation the vertex belongs to. This is a hand-off. The whole
    path is found first, so that its bottleneck can be removed at once. But if its root still has an
    unseen arc, the root pays exactly one unit, and that arc is examined.
    """
    path: list[tuple[Certificate, int, int]] = []
    while True:
        certificate = stack[depth]
        root, least = certificate.trace(certificate.tail[arc])
        most = min(most, least, certificate.flow(arc))
        path.append((certificate, arc, root))
        links = root in certificate.unseen
        if (
            links
            or not is_pending(root)
            or (depth := newest_with_inflow(stack, depth - 1, root)) < 0
        ):
            break
        arc = stack[depth].linked_arc(root)
        if links := arc == NO_ARC:
            break
    amount = 1 if links else most
    for certificate, arc, top in path:
        certificate.take(arc, top, amount)
    if links:
        stack[depth].examine(root)
    return Payment(root, amount, not links, len(path) - 1)
