"""The nodes that simulation cannot tell apart, and the merging of those that are proved equal."""

from collections.abc import Iterable, Mapping

import cython
from cython.cimports.cnfkit.core.random import next_random, random_below
from cython.cimports.cnfkit.solvers.checking import CHECKING
from cython.cimports.cnfkit.solvers.circuits.network import Network
from cython.cimports.cnfkit.solvers.circuits.tables import Cut, Table, composed, cut_of, substitute
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.vector import vector


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _value(cut: cython.pointer[Cut], words: cython.pointer[Table]) -> Table:
    """Evaluate a node's table on 64 assignments, given the word of each earlier node."""
    leaves = cython.declare(Table[6])
    for place in range(cut.size):
        leaves[place] = words[cut.leaves[place]]
    return composed(cut.table, cut.size, leaves)


@cython.final
@cython.cclass
class Classes:
    network: Network
    inputs: vector[cython.int]
    pairs: vector[cython.int]
    # By node: its values on 64 assignments, and all ones if it was true on the very first.
    words: vector[Table]
    phases: vector[Table]
    # By node: the first of its class, and the literal that it is proved equal to.
    leaders: vector[cython.int]
    images: vector[cython.int]
    is_needed: vector[cython.char]
    # Whether it depends on a node that was left undecided in this sweep.
    is_blocked: vector[cython.char]
    random: cython.ulonglong
    # By literal of the inputs, an assignment on which a pair differs.
    difference = cython.declare(object, visibility="readonly")

    def __init__(self, network: Network, pairs: Iterable[tuple[int, int]]) -> None:
        self.network = network
        self.pairs = [literal for pair in pairs for literal in pair]
        for node in range(network.cuts.size()):
            self.images.push_back(2 * node)
            if node and not network.cuts[node].size:
                self.inputs.push_back(node)
        self.words.resize(network.cuts.size())
        self.leaders.resize(network.cuts.size())
        self.is_needed.resize(network.cuts.size(), True)

    def simulate_random(self, run: cython.int) -> None:
        """Each assignment has a share of true inputs of its own, drawn anew after about `run`.

        Fair bits alone never fill a counter or a long carry chain. A run of 1 gives those.
        """
        shares = cython.declare(Table[5])
        for place in range(self.inputs.size()):
            is_new: cython.bint = not place or not random_below(cython.address(self.random), run)
            word = self._random_word()
            for digit in range(5):
                if is_new:
                    shares[digit] = self._random_word()
                noise = self._random_word()
                word = word & noise | shares[digit] & (word | noise)
            self.words[self.inputs[place]] = word
        self._simulate()

    def simulate_near(self, values: Mapping[int, bool]) -> None:
        """The assignment, and 63 that differ from it in one of its inputs."""
        given = cython.declare(vector[cython.int])
        for node in self.inputs:
            self.words[node] = self._random_word()
        for literal, value in values.items():
            given.push_back(literal >> 1)
            self.words[given.back()] = -cython.cast(Table, bool(value))
        for bit in range(1, 64 * (not given.empty())):
            node = given[random_below(cython.address(self.random), given.size())]
            self.words[node] ^= cython.cast(Table, 1) << bit
        self._simulate()

    def image(self, literal: cython.int) -> int:
        return self._image(literal)

    def merge(self, literal: cython.int, image: cython.int) -> None:
        self.images[literal >> 1] = image ^ (literal & 1)

    def block(self, literal: cython.int) -> None:
        self.is_blocked[literal >> 1] = True

    def has_doubt_below(self, literal: cython.int) -> bool:
        return self.is_blocked[literal >> 1] != 0

    def focus(self) -> None:
        """From now on, only on what the pairs that are still open depend on."""
        self.is_blocked.assign(self.is_needed.size(), False)
        self.is_needed.assign(self.is_needed.size(), False)
        for place in range(self.pairs.size()):
            if self._image(self.pairs[place]) != self._image(self.pairs[place ^ 1]):
                self.is_needed[self._image(self.pairs[place]) >> 1] = True
        node: cython.int
        for node in range(self.is_needed.size() - 1, 0, -1):
            cut = cython.address(self.network.cuts[node])
            for leaf in cut.leaves[: cut.size * self.is_needed[node]]:
                self.is_needed[self._image(2 * leaf) >> 1] = True

    def next_candidate(self, start: cython.int) -> tuple[int, int] | None:
        """From this node on, the first that may equal an earlier one, and that, as literals.

        The nodes on the way are rebuilt over what was merged, which may show that they have twins.
        """
        operands, cut = cython.declare(Cut[6]), cython.declare(Cut)
        for node in range(start, self.images.size()):
            own = self.network.cuts[node]
            if not own.size or self.images[node] != 2 * node:
                continue
            is_changed: cython.bint = False
            for place in range(own.size):
                self.is_blocked[node] |= self.is_blocked[self._image(2 * own.leaves[place]) >> 1]
                operands[place] = cut_of(self._image(2 * own.leaves[place]))
                is_changed |= self.images[own.leaves[place]] != 2 * own.leaves[place]
            if is_changed:
                substitute(own.table, own.size, operands, cython.address(cut))
                self.images[node] = self._image(self.network.literal_for(cut, node))
            leader = self.leaders[node]
            if self.images[node] == 2 * node and leader != node and self.is_needed[node]:
                sign: cython.int = (self.phases[node] ^ self.phases[leader]) & 1
                return 2 * node, self._image(2 * leader + sign)
        return None

    @cython.cfunc
    def _image(self, literal: cython.int) -> cython.int:
        while self.images[literal >> 1] >> 1 != literal >> 1:
            literal = self.images[literal >> 1] ^ (literal & 1)
        return literal

    @cython.cfunc
    def _random_word(self) -> Table:
        high: Table = next_random(cython.address(self.random))
        return high << 32 | next_random(cython.address(self.random))

    @cython.cfunc
    def _simulate(self) -> cython.void:
        words = self.words.data()
        fresh = cython.declare(unordered_map[Table, cython.int])
        is_first = self.phases.empty()
        for node in range(self.words.size()):
            cut, image = cython.address(self.network.cuts[node]), self.images[node]
            if image != 2 * node:
                words[node] = words[image >> 1] ^ -cython.cast(Table, image & 1)
                if CHECKING:
                    assert image < 2 * node, "a node is merged into a later one"
                    assert words[node] == _value(cut, words), "two merged nodes differ"
                continue
            if cut.size:
                words[node] = _value(cut, words)
            if is_first:
                self.phases.push_back(-(words[node] & 1))
            leader, word = self.leaders[node], words[node] ^ self.phases[node]
            if word != words[leader] ^ self.phases[leader]:
                key: Table = word + leader * cython.cast(Table, 0x1E3779B97F4A7C15)
                if not fresh.count(key):
                    fresh[key] = node
                self.leaders[node] = fresh[key]
        for place in range(0, self.pairs.size(), 2):
            first, second = self.pairs[place], self.pairs[place + 1]
            word = (
                words[first >> 1] ^ words[second >> 1] ^ -cython.cast(Table, (first ^ second) & 1)
            )
            if word:
                self.difference = {2 * n: bool(words[n] & word & -word) for n in self.inputs}
