import shutil
from itertools import combinations
from pathlib import Path
from random import Random

import pytest


def write(name, pairs):
    Path(name).write_text("".join(f"{u} {v}\n" for u, v in pairs))


@pytest.fixture
def xprune(xprune):
    """The program, in a folder that holds `black_boxes.py`."""
    shutil.copy(Path(__file__).with_name("black_boxes.py"), ".")
    return xprune


@pytest.fixture
def hanging(xprune):
    """Arguments for a clique that hangs from a large expander by ties, which go from step 11 on.

    The expander loses edges before and after.
    """

    def arguments(clique, ties, gone):
        random, size, core = Random(0), 3000, set()
        for _ in range(5):
            ring = random.sample(range(size), size)
            core |= {tuple(sorted((ring[i - 1], ring[i]))) for i in range(size)}
        filler = random.sample(sorted(core), 29)
        tied = [(tie, size + tie % clique) for tie in range(ties)]
        write("g.txt", [*sorted(core), *combinations(range(size, size + clique), 2), *tied])
        write("g.del", [*filler[:10], *tied[:gone], *filler[10:]])
        return "g.txt", "--deletions", "g.del"

    return arguments


@pytest.fixture
def tube(xprune):
    """A clique hangs from the middle of a thick path, where the second eigenvector is 0.

    Its volume is 2,970 and one for each tie. All ties but one are in `tube.del`.
    """

    def arguments(ties):
        path = [
            (10 * i + a, 10 * i + 10 + b) for i in range(200) for a in range(10) for b in range(10)
        ]
        tied = [(1000 + i % 10, 2010 + i) for i in range(ties)]
        write("tube.txt", [*path, *combinations(range(2010, 2065), 2), *tied])
        write("tube.del", tied[1:])
        return "tube.txt", "--phi", "1/250"

    return arguments
