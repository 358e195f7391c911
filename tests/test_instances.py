import tomllib

import pytest

import cnfkit
from support import brute
from support.places import INSTANCES

ANSWERS = tomllib.loads((INSTANCES / "answers.toml").read_text())


def test_every_instance_has_an_answer():
    files = {path.name for path in INSTANCES.iterdir()} - {"answers.toml", "README.md"}
    assert files == {*ANSWERS["models"], *ANSWERS["graphs"], *ANSWERS["depths"]}


@pytest.mark.parametrize(("name", "models"), ANSWERS["models"].items())
def test_formulas(name, models):
    cnf = cnfkit.read_cnf(INSTANCES / name)
    assert len(brute.projected_models(cnf, cnf.user_variables())) == models == cnfkit.count(cnf)
    assert bool(cnfkit.solve(cnf, solver="dpll", check=True)) == (models > 0)


@pytest.mark.parametrize(("name", "optima"), ANSWERS["graphs"].items())
def test_graphs(name, optima):
    graph = cnfkit.read_graph(INSTANCES / name)
    for problem, size in optima.items():
        assert brute.optimum(problem, graph) == size == cnfkit.find(problem, graph, check=True).size


@pytest.mark.parametrize(("name", "depth"), ANSWERS["depths"].items())
def test_sequential_circuits(name, depth):
    assert cnfkit.solve(INSTANCES / name, frames=depth + 2, check=True).depth == depth
