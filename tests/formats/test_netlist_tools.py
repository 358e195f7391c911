"""Circuits as Yosys and ABC write them: hierarchies, cells, lookup tables and renamed latches."""

import subprocess
from collections import Counter
from contextlib import suppress
from itertools import product
from pathlib import Path
from random import Random

import pytest

import cnfkit
from support.netlists import WRITERS, Net, as_aiger, as_blif, random_net
from support.places import needs_program
from support.running import run

pytestmark = pytest.mark.filterwarnings("ignore::cnfkit.InputWarning")

ADDER = """
module half(input a, b, output s, c); assign s = a ^ b; assign c = a & b; endmodule
module full(input a, b, ci, output s, co);
  wire t, u, v; half h0(a, b, t, u); half h1(t, ci, s, v); assign co = u | v;
endmodule
"""
COMBINATIONAL = """
module top(input [1:0] a, b, output y);
  wire s0, s1, c, unused;
  full f0(a[0], b[0], 1'b0, s0, c); full f1(a[1], b[1], c, s1, unused);
  assign y = s0 & s1 & ~a[0];
endmodule
"""
SEQUENTIAL = """
module delay(input ck, d, output q); reg a = 0, b = 0; always @(posedge ck) {b, a} <= {a, d};
  assign q = b;
endmodule
module top(input ck, rst, en, input [1:0] d, output y);
  reg [1:0] r = %d; wire [1:0] n; wire c, unused;
  full f0(r[0], d[0], 1'b0, n[0], c); full f1(r[1], d[1], c, n[1], unused);
  always @(posedge ck) if (rst) r <= 0; else if (en) r <= n;
  delay late(ck, &r, y);
endmodule
"""


def converted(write, verilog):
    """Writes the design in every way that the two tools have, and gives the files' names."""
    script = (
        f"read_verilog {write(ADDER + verilog, 'design.v')}; synth -top top; write_blif tree.blif; "
        "flatten; opt_clean; write_blif flat.blif; write_blif -icells -impltf -conn cells.blif; "
        "dffunmap; write_blif plain.blif; aigmap; write_aiger -symbols yosys.aig; "
        "write_aiger -ascii -symbols -zinit zero.aag"
    )
    subprocess.run(["yosys", "-q", "-p", script], check=True)
    script = "read plain.blif; write_blif abc.blif; strash; write_aiger -s abc.aig; &get -n; "
    script += "&w gia.aig; write_bench and.bench; if -K 4; write_bench lut.bench"
    subprocess.run(["berkeley-abc", "-q", script], check=True, capture_output=True)
    files = sorted(path for path in Path().iterdir() if path.suffix != ".v")
    assert len(files) == 11
    return files


@needs_program("yosys")
@needs_program("berkeley-abc")
@pytest.mark.slow
def test_a_combinational_design_in_every_form(write):
    files = converted(write, COMBINATIONAL)
    assert {cnfkit.count(path) for path in files} == {2}
    assert all(cnfkit.equiv(a, b) for a, b in product(files, repeat=2))
    wrong = Path("tree.blif").read_text().replace("10 1\n01 1", "10 1\n11 1")
    assert not any(cnfkit.equiv(wrong, path) for path in files)


@needs_program("yosys")
@needs_program("berkeley-abc")
@pytest.mark.parametrize("start", [0, 1])
@pytest.mark.slow
def test_a_sequential_design_in_every_form(write, start):
    files = converted(write, SEQUENTIAL % start)
    # Bench has no first values, so ABC loses a 1 there. A cell of Yosys's has none either.
    files = [path for path in files if not (start and path.suffix == ".bench")]
    cells = {path for path in files if "$_SDFFE" in path.read_text("latin-1")}
    inverted = {Path("zero.aag"), Path("gia.aig")} if start else set()
    for a, b in product(files, repeat=2):
        if not ({a, b} & cells and {a, b} & inverted):
            assert cnfkit.equiv(a, b), (a, b)
    depths = {path.name: cnfkit.solve(path, frames=5).depth for path in files}
    # With a free start, the register may be full at once. In cells.blif, so may the delay.
    expected = {path.name: 2 if path in cells else 3 for path in files}
    assert depths == expected | {"cells.blif": 0}


SPELLINGS = {
    "DFF": ["P", "PP0", "PP1", "PN0"],
    "DFFE": ["PP", "PN", "PP0P", "PN1N"],
    "SDFF": ["PP0", "PN1"],
    "SDFFE": ["PP0P", "PN1N", "NP1P"],
    "SDFFCE": ["PP0P", "PN1N"],
    "ALDFF": ["PP", "PN"],
    "ALDFFE": ["PPP", "PNN"],
    "DFFSR": ["PPP", "PNP", "PPN"],
    "DFFSRE": ["PPPP", "PNNN"],
}


@needs_program("yosys")
@pytest.mark.parametrize("family", SPELLINGS)
@pytest.mark.slow
def test_each_flip_flop_means_what_yosys_makes_of_it(write, family):
    for ending in SPELLINGS[family]:
        pins = ["C", "D", *["E"] * family.endswith("E"), *["S"] * ("SR" in family)]
        pins += ["L", "AD"] if "AL" in family else ["R"] * (len(ending) > 2)
        wiring = " ".join(f"{pin}={pin}" for pin in [*pins, "Q"])
        cell = f".model top\n.inputs {' '.join(pins)}\n.outputs Q\n"
        write(f"{cell}.subckt $_{family}_{ending}_ {wiring}\n.end\n", "cell.blif")
        script = "read_blif cell.blif; async2sync; dffunmap; techmap; aigmap; "
        subprocess.run(["yosys", "-q", "-p", f"{script}write_aiger -symbols c.aig"], check=True)
        assert cnfkit.equiv(Path("cell.blif"), Path("c.aig")), ending


def test_a_lookup_table_against_its_bits():
    chance = Random(1)
    for width in (1, 2, 3, 4, 6, 7):
        table, names = chance.getrandbits(2**width), [f"i{n}" for n in range(width)]
        text = "".join(f"INPUT({name})\n" for name in names)
        text += f"OUTPUT(y)\ny = LUT {table:#x} ( {', '.join(names)} )\n"
        rows = {sum(row[x] << n for n, x in enumerate(names)) for row in cnfkit.models(text)}
        assert sum(1 << row for row in rows) == table


def test_a_hierarchy_counts_as_its_flat_form_and_obeys_the_limits():
    def doubling(levels):
        text = ".model m0\n.inputs a b\n.outputs y\n.names a b y\n10 1\n01 1\n.end\n"
        for n in range(levels):
            text += f".model m{n + 1}\n.inputs a b\n.outputs y\n.subckt m{n} a=a b=b y=t\n"
            text += f".subckt m{n} a=t b=a y=y\n.end\n"
        return text

    assert cnfkit.equiv(doubling(1), "b") and cnfkit.equiv(doubling(4), "a")
    with pytest.raises(cnfkit.LimitError, match="flattened"):
        cnfkit.count(doubling(60))


@pytest.mark.slow
def test_latches_that_are_renamed_and_reordered_are_paired_by_behaviour():
    differences = 0
    for chance in map(Random, range(60)):
        net = random_net(chance, inputs=3, gates=20, latches=4, outputs=2)
        net.latches.update({n: (x, chance.random() < 0.5) for n, (x, _) in net.latches.items()})
        shuffled = net._replace(latches=dict(chance.sample(list(net.latches.items()), 4)))
        renamed = chance.choice(WRITERS[1:3])(shuffled, chance).replace(b"q", b"state")
        assert cnfkit.equiv(as_aiger(net, chance), renamed)
        assert cnfkit.equiv(as_aiger(net, chance), renamed, by_position=True)
        # No pairing may hide a change that an output shows.
        never = dict.fromkeys(net.outputs, ("XOR", ["in0", "in0"]))
        changed = as_blif(net._replace(gates=net.gates | never), chance)
        if net.depth(20) is not None:
            differences += 1
            assert not cnfkit.equiv(as_aiger(net, chance), changed, by_position=True)
    assert differences > 20


@pytest.mark.parametrize(
    ("other", "status"),
    [
        (".latch d q re ck 0", 0),
        (".latch d q 0", 0),
        (".latch d q re ck 2", 0),
        (".names ck t\n0 1\n.latch d q fe t 0", 0),
        (".names ck t\n0 1\n.latch d q re t 0", 2),
        (".latch d q fe ck 0", 2),
        (".latch d q re d 0", 2),
        (".latch d q re ck 1", 2),
        (".latch d q re ck 3", 2),
    ],
)
def test_equiv_minds_the_clock_and_the_first_value(write, other, status):
    text = ".model m\n.inputs ck d\n.outputs q\n%s\n.end\n"
    files = write(text % ".latch d q re ck 0", "a.blif"), write(text % other, "b.blif")
    assert run("equiv", *files).status == run("equiv", *files[::-1]).status == status


def test_liveness_is_compared_but_does_not_bear_on_bad_states():
    text = "aag 1 0 1 0 0 1 0 1 1\n2 3\n2\n2\n2\n3\n%d\nj0 often\nf0 fair\n"
    with pytest.warns(cnfkit.InputWarning, match="justice"):
        assert cnfkit.solve(text % 0, frames=2).depth == 1
    assert cnfkit.equiv(text % 2, text % 2) and not cnfkit.equiv(text % 2, text % 3)


def test_two_latches_with_free_first_values_are_not_taken_for_one():
    text = ".inputs d\n.outputs y\n.latch d p %s\n.latch d q %s\n.names p q y\n10 1\n01 1\n.end\n"
    never = ".inputs d\n.outputs y\n.names y\n.end\n"
    assert cnfkit.equiv(text % (0, 0), never) and cnfkit.equiv(never, text % (1, 1))
    for starts in (0, 1), (2, 2), (0, 2), (3, 3):
        with pytest.raises(cnfkit.InputError, match="latches only in"):
            cnfkit.equiv(text % starts, never)


@pytest.mark.slow
def test_no_guess_about_latches_hides_a_difference():
    """A product machine, searched state by state, tells whether two circuits can ever differ."""
    verdicts = Counter()
    for chance in map(Random, range(400)):
        net = random_net(chance, inputs=1, gates=6, latches=3, outputs=1)
        net.latches.update({n: (x, chance.random() < 0.5) for n, (x, _) in net.latches.items()})
        name, other = chance.choice(list(net.latches)), chance.choice(list(net.gates))
        twin = net._replace(latches=net.latches | {name: (other, chance.random() < 0.5)})

        def own(x):
            return x if x == "in0" else f"t{x}"

        latches = net.latches | {own(n): (own(x), r) for n, (x, r) in twin.latches.items()}
        gates = net.gates | {own(n): (k, [*map(own, x)]) for n, (k, x) in net.gates.items()}
        gates["differ"] = "XOR", [net.outputs[0], own(net.outputs[0])]
        differs = Net(net.inputs, latches, gates, ["differ"]).depth(12) is not None
        with suppress(cnfkit.InputError):
            same = cnfkit.equiv(as_aiger(net, chance), as_aiger(twin, chance)).equivalent
            verdicts[same, differs] += 1
    assert not verdicts[True, True] and verdicts[True, False] > 50 < verdicts[False, True]
