from array import array

from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.freeing import CleanupQueue, free_gradually
from expander_pruning.machinery.meter import SMALL, Meter
from expander_spec.sparsifier.state import Groups


def test_large_containers_are_emptied_a_slice_at_a_time_and_the_specs_records_are_spared():
    meter, size = Meter(), 100_000
    cells, mapping = array("i", range(size)), dict.fromkeys(range(size), 0)
    record, shared = Groups(0, 0, list(range(size)), ()), array("i", [7])
    cleanup = CleanupQueue(meter)
    cleanup.add(free_gradually([[cells, {0: mapping}, record, shared]], Chunks(meter, 1024)))
    for _ in range(300):
        before = len(cells) + len(mapping)
        cleanup.run(100)
        assert before - len(cells) - len(mapping) < size / 10
    assert len(cells) <= SMALL >= len(mapping)
    assert len(record.idle) == size and list(shared) == [7]
