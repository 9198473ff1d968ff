"""Forging traces."""

from expander_invariants.framework.traces.hash_chain import sealed_line


def resealed(trace):
    digest, lines = "", []
    for record in trace:
        line, digest = sealed_line(digest, {k: v for k, v in record.items() if k != "hash"})
        lines.append(line)
    return "".join(lines)
