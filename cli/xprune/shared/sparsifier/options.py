"""The options that say what a sparsifier is held to."""

from dataclasses import dataclass

from xprune.shared.options import option


@dataclass(frozen=True)
class LimitOptions:
    max_stretch: str | None = option("X", "The audit's limit on stretch. By default 12.")
    spectrum: str | None = option(
        "LOW,HIGH", "The audit's limits on H over G, for cuts and spectrum. By default 1/10,4."
    )
    measure_every: int | None = option(
        "N", "Measure a large graph's stretch and spectrum every N updates.", min=1
    )
