"""Gives a solver the clauses of the nodes that a question depends on, each once."""

from collections.abc import Iterable

import cython
from cython.cimports.cnfkit.core.buffers import to_array
from cython.cimports.cnfkit.core.polling import poll
from cython.cimports.cnfkit.solvers.checking import CHECKING
from cython.cimports.cnfkit.solvers.circuits.network import Network
from cython.cimports.cnfkit.solvers.circuits.tables import WIDTH, Table, add_cover
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.vector import vector

from ...core.arrays import IntArray
from ...core.result import Values


@cython.final
@cython.cclass
class Cones:
    network: Network
    # By node, its variable or 0; and the nodes that have one.
    variables: vector[cython.int]
    nodes: vector[cython.int]
    covers: unordered_map[Table, vector[cython.int]]

    def __init__(self, network: Network) -> None:
        self.network = network

    def __len__(self) -> int:
        return self.nodes.size()

    def clear(self) -> None:
        for node in self.nodes:
            self.variables[node] = 0
        self.nodes.clear()

    def clauses(self, literals: Iterable[int], most: cython.size_t = 1 << 40) -> IntArray:
        """Of the nodes not yet given. Past the nearest `most`, nodes are left free for good."""
        self.variables.resize(self.network.cuts.size())
        first = self.nodes.size()
        for literal in literals:
            self._meet(literal >> 1)
        done = first
        while done < self.nodes.size() and done - first < most:
            cut = cython.address(self.network.cuts[self.nodes[done]])
            done += 1
            for leaf in cut.leaves[: cut.size]:
                self._meet(leaf)
        defined = cython.declare(vector[cython.int])
        defined.assign(self.nodes.data() + first, self.nodes.data() + done)
        # The solver first decides its newest variables, so those should be the ones asked about.
        sort(self.nodes.data() + first, self.nodes.data() + self.nodes.size())
        for place in range(first, self.nodes.size()):
            self.variables[self.nodes[place]] = place + 1
        sort(defined.begin(), defined.end())
        found = cython.declare(vector[cython.int])
        for node in defined:
            poll(node)
            if self.network.cuts[node].size or not node:
                self._define(node, 1, cython.address(found))
                self._define(node, -1, cython.address(found))
        return to_array(found)

    def dimacs(self, literal: cython.int) -> int:
        return self.variables[literal >> 1] * (1 - 2 * (literal & 1))

    def inputs_in(self, model: Values) -> dict[int, bool]:
        """By literal, for the inputs that the solver has."""
        return {
            2 * node: bool(model[self.variables[node]])
            for node in self.nodes
            if node and not self.network.cuts[node].size
        }

    @cython.cfunc
    def _meet(self, node: cython.int) -> cython.void:
        if not self.variables[node]:
            self.variables[node] = 1
            self.nodes.push_back(node)

    @cython.cfunc
    def _define(
        self, node: cython.int, sign: cython.int, found: cython.pointer[vector[cython.int]]
    ) -> cython.void:
        """Each cube of the table, or of its negation, implies the node's value."""
        cut = cython.address(self.network.cuts[node])
        table: Table = cut.table ^ -cython.cast(Table, sign < 0)
        cubes = cython.address(self.covers[table])
        if cubes.empty():
            covered = add_cover(table, table, WIDTH, 0, cubes)
            if CHECKING:
                assert covered == table, "a node's clauses do not say what its table does"
        for cube in cubes[0]:
            for place in range(cut.size):
                if cube >> 2 * place & 3:
                    variable = self.variables[cut.leaves[place]]
                    found.push_back(variable * (2 * (cube >> 2 * place & 1) - 1))
            found.push_back(sign * self.variables[node])
            found.push_back(0)
