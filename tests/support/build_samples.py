"""Inputs and helpers that several test files share."""

import io

import cutpaths


def build(text, k, **options):
    return cutpaths.build_graph(io.BytesIO(text.encode()), k, **options)


def as_gfa(graph):
    cutpaths.write_gfa(graph, stream := io.BytesIO())
    return stream.getvalue()
