import bz2
import gzip
import io
import lzma
import random
import sys
import tarfile
import zipfile
from functools import partial
from types import SimpleNamespace

import pytest
from scipy.sparse import eye_array, save_npz

from expander_pruning.reading import read_deletions, read_graph, read_graph_list
from expander_spec.errors import InputError
from impl.reading.comparing import Pipe, bag, edges_of

PATH, OTHER = b"1 2\n2 3\n", b"7 8\n"
MATRIX = b"%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n"


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(compression, files):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode=f"w:{compression}") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


@pytest.fixture(params=["zip", "", "gz", "bz2"], ids=lambda kind: kind or "tar")
def pack(request):
    return zipped if request.param == "zip" else partial(tarred, request.param)


SHIPPED = {
    "alone": {"citations.txt": PATH},
    "compressed": {"g.txt.gz": gzip.compress(PATH), "about.txt": b"A small graph\n"},
    "konect": {"k/README.k": OTHER, "k/meta.k": OTHER, "k/ent.k.name": OTHER, "k/out.k": PATH},
    "suitesparse": {"m/m_b.mtx": OTHER, "m/m.mtx": MATRIX, "m/m_nodename.txt": OTHER},
    "tables": {"nodes.csv": OTHER, "gprops.csv": OTHER, "edges.csv": PATH},
    "macos": {"__MACOSX/._g.edges": b"\0", "g.edges": PATH, "readme.html": OTHER},
}


@pytest.mark.parametrize("kind", SHIPPED)
def test_the_one_graph_of_an_archive_is_found(read, pack, kind):
    assert edges_of(read(pack(SHIPPED[kind]))) == bag([(1, 2), (2, 3)])


def test_several_graphs_are_listed_and_the_user_chooses(read, pack):
    content = pack({"d/citations.csv": PATH, "d/papers.csv": OTHER})
    with pytest.raises(InputError, match=r"--member.*'d/citations\.csv', 'd/papers\.csv'"):
        read(content)
    for choice in ({"member": "papers.csv"}, {"member": "d/papers.csv"}, {"index": 1}):
        assert edges_of(read(content, **choice)) == bag([(7, 8)])
    with pytest.raises(InputError, match="no member called 'x'"):
        read(content, member="x")


def test_faults_are_named(read, pack):
    with pytest.raises(InputError, match=r"graph: 'g\.txt': line 3"):
        read(pack({"g.txt": PATH + b"4\n"}))
    with pytest.raises(InputError, match="holds no graph"):
        read(pack({"README": PATH}))
    whole = pack({"g.txt": b"".join(b"%d %d\n" % (v, v * v) for v in range(2000))})
    with pytest.raises(InputError, match="damaged or cut short"):
        read(whole[: len(whole) // 2])


@pytest.mark.parametrize("pack", [zipped, partial(tarred, "gz")], ids=["zip", "tar"])
def test_the_limit_on_expansion_holds_within_an_archive(read, monkeypatch, pack):
    monkeypatch.setattr("expander_pruning.reading.text.byte_source.ALWAYS_EXPANDED", 1 << 16)
    with pytest.raises(InputError, match="expands more than 250 times"):
        read(pack({"g.txt": PATH * (1 << 19)}))


def test_an_archive_may_be_piped_and_may_hold_deletions(monkeypatch, saved, pack):
    content = pack({"g.txt": PATH})
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=Pipe(content)))
    assert list(read_deletions(saved(content), read_graph("-"))) == [(1, 0, 1), (2, 1, 2)]


def test_a_spreadsheet_is_not_taken_for_an_archive(read):
    with pytest.raises(InputError, match="save the sheet as CSV"):
        read(zipped({"[Content_Types].xml": b"", "xl/sheet1.xml": PATH}))


LONG = b"".join(b"%d %d\n" % (v, v * v % 997 + 1000) for v in range(300))
PACKED = {
    "tar.gz": partial(tarred, "gz", {"g.txt": LONG}),
    "tar.bz2": partial(tarred, "bz2", {"g.txt": LONG}),
    "tar.xz": partial(tarred, "xz", {"g.txt": LONG}),
    "zip": partial(zipped, {"g.txt": LONG}),
    "gz": lambda: gzip.compress(LONG[:999]) + gzip.compress(LONG[999:]),
    "bz2": lambda: bz2.compress(LONG[:8]) + bz2.compress(LONG[8:]),
    "xz": lambda: lzma.compress(LONG[:8]) + bytes(4) + lzma.compress(LONG[8:]) + bytes(8),
}


@pytest.mark.parametrize("kind", PACKED)
def test_a_flipped_bit_is_never_a_different_graph(read, kind):
    whole, draw, refusals = PACKED[kind](), random.Random(0), 0
    assert (right := edges_of(read(whole, whole=True))) == edges_of(read(LONG, whole=True))
    for place in [*range(0, 70, 2), *draw.sample(range(len(whole)), 25)]:
        damaged = bytearray(whole)
        damaged[place] ^= 1 << draw.randrange(8)
        try:
            assert edges_of(read(bytes(damaged), whole=True)) == right
        except InputError:
            refusals += 1
    assert refusals > 25


def test_a_tar_that_loses_a_member_does_not_offer_another(read):
    whole = tarred("", {"nodes.csv": OTHER, "edges.csv": PATH})
    for damaged in (whole[:1024], whole[:1030] + b"?" + whole[1031:]):
        with pytest.raises(InputError, match="damaged or cut short"):
            read(damaged)


def test_the_checksum_counts_though_the_reader_stops_early(read, saved):
    def damaged(content):
        return gzip.compress(content)[:-8] + bytes(8)

    noise = random.Random(0).choices([b"Bw\n", b"Bo\n", b"A_\n"], k=200_000)
    with pytest.raises(InputError, match="damaged"):
        read(damaged(b"".join(noise)), index=0)
    with pytest.raises(InputError, match="damaged"):
        next(read_graph_list(saved(damaged(b"".join(noise)))))


def test_one_member_may_expand_more_than_the_whole_archive(read, monkeypatch, tmp_path):
    """SciPy's array of ones shrinks to nothing."""
    monkeypatch.setattr("expander_pruning.reading.text.byte_source.ALWAYS_EXPANDED", 1 << 16)
    save_npz(tmp_path / "g.npz", eye_array(50_000, k=1, format="csr"))
    assert read_graph(tmp_path / "g.npz").source.edges == 49_999
