"""One check a module. Each recomputes what it needs, and believes no total that it is told."""

from expander_invariants.framework.check import Registry

CHECKS = Registry(
    __name__,
    "monotone",
    "expansion",
    "core_flow",
    "bottleneck",
    "excess",
    "volume",
    "batching",
    "flow_certificate",
    "one_flow",
    "deadline",
    "recourse",
    "work",
)
