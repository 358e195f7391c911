"""Valid files in every graph format, for the fuzzer to damage."""

import tomllib

from support.places import ROOT

READINGS = tomllib.loads((ROOT / "tests" / "formats" / "graph-readings.toml").read_text("utf-8"))

SAMPLES: list[bytes] = [
    *(
        reading["text"].encode()
        for reading in READINGS["case"] + READINGS["form"]
        if "refused" not in reading
    ),
    b"0 1 0\n1 0 1\n0 1 0\n",
    b"source,target,km\na,b,2\nb,c,3\n",
    b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n3\n0\n",
    b'<gexf><graph><nodes><node id="a"/></nodes><edge source="a" target="a"/></graph></gexf>',
    b'{"nodes": [{"id": 0}, {"id": 1}], "adjacency": [[{"id": 1}], [{"id": 0}]]}',
    b"Dhc\n",
    b">>sparse6<<:Fa@x^\n",
    # Long enough for the compiled scanner.
    b"".join(b"v%d v%d 2\n" % (n, n * n % 211) for n in range(210)),
]
