"""The mean time of an update under churn, here and in a checkout of an earlier release.

Each side runs this file as a script, so it uses only what every release has.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from time import process_time

from expander_pruning import Sparsifier

ROOT = Path(__file__).parents[2]


def mean_update(checkout: str | Path, job: str) -> float:
    """`job` is the JSON of a graph, a seed, and updates whose weight is null for a deletion."""
    path = os.pathsep.join(str(Path(checkout, x).resolve()) for x in ("impl", "spec"))
    command, variables = [sys.executable, "-P", __file__], os.environ | {"PYTHONPATH": path}
    return float(subprocess.check_output(command, input=job, text=True, env=variables))


if __name__ == "__main__":
    graph, seed, updates = json.load(sys.stdin)
    sparse = Sparsifier(list(map(tuple, graph)), seed=seed)
    start = process_time()
    for u, v, weight in updates:
        sparse.delete(u, v) if weight is None else sparse.insert(u, v, weight)
    print((process_time() - start) / len(updates))
