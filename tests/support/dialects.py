"""Random graphs, and writers of every format and dialect that is read."""

import io
from xml.sax.saxutils import quoteattr

import networkx
from dna import random_bases, reverse

OVERLAP = 21
NAMES = [
    lambda node: str(node + 1),
    lambda node: f"n{node}",
    lambda node: f"Gêne_{node}.x",
]
SPACED_NAMES = [
    lambda node: f"St Ann {node}",
    lambda node: f"Lake {node}" if node % 2 else f"Ås{node}",
]


def network(rng):
    """Node count and arcs, with a tour through all nodes, and an arc without an opposite."""
    n = rng.randint(5, 14)
    arcs = {(node, (node + 1) % n) for node in range(n)}
    arcs |= {(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(1, 2 * n))}
    arcs = sorted(arcs - {(1, 0)})
    return n, rng.sample(arcs, len(arcs))


def both_ways(arcs):
    return arcs + [(head, tail) for tail, head in arcs if tail != head]


def lines(rows, delimiter=" "):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def edge_list(rng, arcs):
    """A table in a random dialect, and its arcs by name."""
    delimiter, quote = rng.choice("\t,;| "), rng.choice(["", "", '"'])
    name = rng.choice(NAMES + SPACED_NAMES * bool(quote or delimiter != " "))
    named = [(name(tail), name(head)) for tail, head in arcs]
    rows = [[quote + end + quote for end in arc] for arc in named]
    header = rng.choice([None, ["source", "target"], ["From_Node", "ToNodeId"]])
    columns = [header, *rows] if header else rows
    for title, value, place in (
        (
            "weight",
            lambda i: f"{rng.random():.2f}".replace(
                ".", rng.choice(".,") if delimiter != "," else "."
            ),
            2,
        ),
        ("", lambda i: "", 1 if delimiter != " " else None),
        ("", str, 0 if header and delimiter != " " else None),
    ):
        if place is not None and rng.random() < 0.3:
            for index, row in enumerate(columns):
                row.insert(place, title if row is header else value(index))
    before = rng.choice(["", "", "# a comment\n", "% two\n% comments\n", "Network\n\n"])
    padding = " " * (delimiter in ",;" and rng.random() < 0.3)
    return before + lines(columns, delimiter + padding), named


def by_networkx(write, arcs):
    write(networkx.DiGraph(arcs), stream := io.BytesIO())
    return stream.getvalue().decode()


def networks(rng):
    """For one random graph, each text with its options for reading and its arcs."""
    n, arcs = network(rng)
    for _ in range(12):
        text, named = edge_list(rng, arcs)
        yield text, {}, named
    arcs = [(str(tail + 1), str(head + 1)) for tail, head in arcs]
    edges, m = both_ways(arcs), len(arcs)
    weighted = [(*arc, 7) for arc in arcs]
    for write in (
        networkx.write_edgelist,
        networkx.write_adjlist,
        networkx.write_multiline_adjlist,
    ):
        yield by_networkx(write, arcs), {}, arcs
    lists = [(node, *(h for t, h in arcs if t == str(node))) for node in range(1, n + 1)]
    yield lines(lists, rng.choice(" ,\t")), {"format": "adjlist"}, arcs
    yield "% asym positive\n" + lines(weighted), {}, arcs
    yield "% sym unweighted\n" + lines(arcs, "\t"), {}, edges
    links = lines([("", *arc, ";") for arc in weighted], "\t")
    yield f"<NUMBER OF LINKS> {m}\n<END OF METADATA>\n\n~\tinit\tterm\t;\n{links}", {}, arcs
    comment = rng.choice(["", "c\n", "c one\nc\n"])
    yield f"{comment}p sp {n} {m}\n{comment}" + lines(("a", *arc) for arc in weighted), {}, arcs
    yield f"{comment}p edge {n} {m}\n" + lines(("e", *arc) for arc in arcs), {}, edges
    yield f"{comment}p tw {n} {m}\n" + lines(arcs), {}, edges
    banner = rng.choice(["%", "%%"]) + "MatrixMarket matrix"
    yield f"{banner} coordinate integer general\n{n} {n} {m}\n" + lines(weighted), {}, arcs
    yield f"{banner} coordinate pattern symmetric\n{n} {n} {m}\n" + lines(arcs), {}, edges
    cells = [[int((str(t), str(h)) in arcs)] for h in range(1, n + 1) for t in range(1, n + 1)]
    yield f"{banner} array integer general\n{n} {n}\n" + lines(cells), {}, arcs
    body = [f'<node id="{node + 1}"/>' for node in range(n)]
    body += [f"<edge source={quoteattr(t)} target={quoteattr(h)}/>" for t, h in arcs]
    for default, expected in (("directed", arcs), ("undirected", edges)):
        parts = ["<graphml>", f'<graph edgedefault="{default}">', *body, "</graph></graphml>"]
        yield "\n".join(parts) + "\n", {}, expected


def flipped(node):
    return node[:-1] + "+-"[node[-1] == "+"]


def assembly(rng):
    """The bases of each node, and all arcs: segments run between a few shared words."""
    words = [random_bases(rng, OVERLAP) for _ in range(rng.randint(2, 4))]
    ends = [words[:2], words[1::-1]]
    words += map(reverse, list(words))
    ends += [rng.choices(words, k=2) for _ in range(rng.randint(1, 6))]
    bases, unused = {}, {word: rng.sample("ACGT", 4) for word in words}
    for first, last in ends:
        # As in unitigs, the segments that leave a word differ in their next base.
        if min(len(unused[first]), len(unused[reverse(last)])) < 2:
            continue
        number, middle = len(bases) // 2, random_bases(rng, 2 * rng.randint(8, 12) + 1)
        forward = first + unused[first].pop() + middle + reverse(unused[reverse(last)].pop()) + last
        bases |= {f"{number}+": forward, f"{number}-": reverse(forward)}
    return bases, [
        (v, w) for v in bases for w in bases if bases[v][-OVERLAP:] == bases[w][:OVERLAP]
    ]


def assemblies(rng):
    """For one random assembly graph, each text with its options, its arcs and its bases."""
    bases, arcs = assembly(rng)
    forward = {node[:-1]: text for node, text in bases.items() if node[-1] == "+"}
    once = [(v, w) for v, w in arcs if (v, w) <= (flipped(w), flipped(v))]
    texts = []
    for overlap in ("{}M", "{}=", "*", "{}:", ":{}"):
        rows = [
            (
                "S",
                name,
                rng.choice([str, str.lower])(text),
                f"LN:i:{rng.choice(['', '+'])}{len(text)}",
            )
            for name, text in forward.items()
        ]
        stated = rng.choice([arcs, once, arcs + once])
        rows += [("L", v[:-1], v[-1], w[:-1], w[-1], overlap.format(OVERLAP)) for v, w in stated]
        texts.append((lines(rng.sample(rows, len(rows)), "\t"), {}))

    def span(node, at_end):
        size = len(bases[node])
        return (size - OVERLAP, f"{size}$") if at_end == (node[-1] == "+") else (0, OVERLAP)

    rows = [("S", name, len(text), text) for name, text in forward.items()]
    rows += [
        rng.choice(
            [
                ("E", "*", v, w, *span(v, True), *span(w, False), "*"),
                ("E", "*", w, v, *span(w, False), *span(v, True), "*"),
            ]
        )
        for v, w in once
    ]
    texts.append(("H\tVN:Z:2.0\n" + lines(rows, "\t"), {}))

    def links(name):
        return "".join(f" L:{v[-1]}:{w[:-1]}:{w[-1]}" for v, w in arcs if v[:-1] == name)

    texts.append(
        ("".join(f">{n} LN:i:{len(t)} KC:i:9{links(n)}\n{t}\n" for n, t in forward.items()), {})
    )
    linkless = "".join(f">{name}\n{text[:30]}\n{text[30:]}\n" for name, text in forward.items())
    texts.append((linkless, {"format": "unitigs", "k": OVERLAP + 1}))

    def edge(node):
        return f"EDGE_{node[:-1]}_length_{len(bases[node])}_cov_2.5" + "'" * (node[-1] == "-")

    headers = {v: f"{edge(v)}:" + ",".join(edge(w) for u, w in arcs if u == v) for v in bases}
    texts.append(("".join(f">{headers[v].rstrip(':')};\n{bases[v]}\n" for v in bases), {}))
    return [(text, options, arcs, bases) for text, options in texts]
