"""The shape of the source tree. import-linter holds the order of the folders."""

import ast
from pathlib import Path

import grimp
import networkx as nx
import pytest

ROOT = Path(__file__).parents[2]
PACKAGES = {x.parent.name: x for x in (marker.parent for marker in ROOT.glob("[a-z]*/*/py.typed"))}
FOLDERS = [each.parent for package in PACKAGES.values() for each in package.rglob("__init__.py")]


def test_no_module_imports_itself_by_any_way():
    imports = grimp.build_graph(*(package.name for package in PACKAGES.values()), cache_dir=None)
    graph = nx.DiGraph({x: imports.find_modules_directly_imported_by(x) for x in imports.modules})
    assert len(PACKAGES) == 4 and graph.number_of_edges() > 500
    assert [part for part in nx.strongly_connected_components(graph) if len(part) > 1] == []


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: str(folder.relative_to(ROOT)))
def test_a_folder_says_what_it_holds_and_holds_about_a_dozen_modules(folder):
    assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text(encoding="utf-8")))
    assert len(list(folder.glob("[a-z]*.py"))) <= 14


def test_each_folder_of_tests_is_named_for_one_of_the_source():
    strays = [
        str(test.parent.relative_to(ROOT))
        for part, package in PACKAGES.items()
        for test in (ROOT / "tests" / part).rglob("test_*.py")
        if not (package / test.parent.relative_to(ROOT / "tests" / part)).is_dir()
    ]
    assert not strays
