import networkx as nx
import pytest
from hypothesis import given, settings

import cnfkit
from cnfkit import Status
from cnfkit.tasks.graphs import finding
from cnfkit.tasks.graphs.standing import Standing
from support import brute
from support.making import graphs
from support.running import interrupt, run

ROUTES = [
    *(
        (problem, solver)
        for problem in [*brute.IS_ANSWER, "coloring"]
        for solver in ("auto", "cdcl", "dpll")
    ),
    *((problem, "branch") for problem in ("vertex-cover", *brute.MAXIMISED)),
]


def is_right(problem, graph, answer):
    if problem == "coloring":
        colours = answer.solution
        return set(colours.values()) == set(range(1, answer.size + 1)) and all(
            colours[u] != colours[v] for u, v in graph.edges
        )
    return len(answer.solution) == answer.size and brute.IS_ANSWER[problem](
        graph, set(answer.solution)
    )


@pytest.mark.parametrize(("problem", "solver"), ROUTES)
@settings(max_examples=60)
@given(graphs(6))
def test_at_the_optimum_and_one_step_past(problem, solver, graph):
    def find(k=None):
        return cnfkit.find(problem, graph, k, solver=solver, check=True, certify=True)

    best, answer = brute.optimum(problem, graph), find()
    assert answer.checked
    assert answer.certificate
    if best is None:
        assert answer.status is find(len(graph) + 1).status is Status.UNSAT
        return
    assert (answer.status, answer.size, answer.lower_bound, answer.upper_bound) == (
        "OPTIMAL",
        best,
        best,
        best,
    )
    assert is_right(problem, graph, answer)
    assert find(best).size == best
    past = best + 1 if problem in brute.MAXIMISED else best - 1
    assert past < 0 or (find(past).status, find(past).solution) == (Status.UNSAT, None)


@given(graphs())
def test_hamiltonian_cycles(graph):
    answer = cnfkit.find("hamiltonian-cycle", graph, check=True, certify=True)
    assert answer.status == ("SAT" if brute.directed_cycles(graph) else "UNSAT")
    assert not answer or brute.is_cycle(graph, answer.solution)


@pytest.mark.parametrize("solver", ["auto", "cdcl", "branch"])
@pytest.mark.parametrize("seed", range(4))
def test_kernels_in_several_components(solver, seed):
    parts = [nx.random_regular_graph(5, order, seed) for order in (14, 30, 64)]
    best = sum(len(part) - nx.max_weight_clique(nx.complement(part), None)[1] for part in parts)
    graph = nx.disjoint_union_all(parts)
    found = [cnfkit.find("vertex-cover", graph, k, solver=solver) for k in (None, best, best - 1)]
    assert [(answer.status, answer.size) for answer in found] == [
        ("OPTIMAL", best),
        ("SAT", best),
        ("UNSAT", None),
    ]


@pytest.mark.parametrize("seed", range(6))
def test_cliques_of_a_sparse_graph(seed):
    graph = nx.gnp_random_graph(90, 0.2, seed)
    best = nx.max_weight_clique(graph, None)[1]
    assert [cnfkit.find("clique", graph, k).size for k in (None, best, best + 1)] == [
        best,
        best,
        None,
    ]


@pytest.mark.parametrize("seed", range(4))
def test_dominating_sets_by_cores_and_by_descent(seed):
    graph = nx.gnp_random_graph(30, 0.12, seed)
    assert (
        cnfkit.find("dominating-set", graph).size
        == cnfkit.find("dominating-set", graph, solver="minisat").size
    )


def test_a_certificate_says_what_it_covers():
    core = nx.random_regular_graph(5, 20, 1)
    assert "on the whole graph" in cnfkit.find("vertex-cover", core, certify=True).certificate
    large = nx.disjoint_union(core, nx.path_graph(600))
    assert (
        "do not cover those rules" in cnfkit.find("vertex-cover", large, certify=True).certificate
    )
    assert "No proof" in cnfkit.find("vertex-cover", nx.path_graph(600), certify=True).certificate


@pytest.mark.parametrize("stop", ["timeout", "ctrl-c"])
def test_a_stopped_search_gives_its_best_cover_and_both_bounds(write, stop):
    graph = nx.gnp_random_graph(700, 0.03, 1)
    arguments = "find", "vertex-cover", write("\n".join(nx.generate_edgelist(graph))), "--json"
    done = run(*arguments, "--timeout", 0.5) if stop == "timeout" else interrupt(*arguments)
    found = done.json()
    assert (done.status, found["status"]) == (3, "UNKNOWN")
    assert 0 < found["lower_bound"] < found["upper_bound"] == found["size"]
    assert brute.IS_ANSWER["vertex-cover"](graph, set(map(int, found["solution"])))


@pytest.mark.parametrize(
    ("standing", "options"),
    [
        (Standing([0], 1), {}),
        (Standing([0, 2], 2), {"check": True}),
        (Standing([0, 2], 2), {"certify": True}),
    ],
)
def test_a_wrong_search_is_caught(monkeypatch, standing, options):
    monkeypatch.setitem(finding._SEARCHES, "vertex-cover", lambda quest: standing)
    with pytest.raises(cnfkit.CheckError):
        cnfkit.find("vertex-cover", nx.path_graph(3), **options)
