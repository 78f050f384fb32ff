"""Molecules for tests, and a de Bruijn graph builder written from the definition."""

import io
from collections import Counter

import cutpaths


def reverse(bases):
    return bases[::-1].translate(str.maketrans("ACGT", "TGCA"))


def canonical(bases):
    return min(bases, reverse(bases))


def random_bases(rng, size):
    return "".join(rng.choices("ACGT", k=size))


def molecules(rng, k):
    """A few sequences made of unique stretches and of repeats, direct and inverted."""
    repeats = [random_bases(rng, rng.randint(k - 1, 3 * k)) for _ in range(3)]
    repeats += [reverse(repeat) for repeat in repeats]
    half = random_bases(rng, k)
    repeats += [half + reverse(half), "A" * (k + 2), "AC" * k]
    return [
        "".join(
            rng.choice(repeats) if rng.random() < 0.5 else random_bases(rng, rng.randint(1, 2 * k))
            for _ in range(rng.randint(1, 9))
        )
        for _ in range(rng.randint(1, 3))
    ] + [random_bases(rng, k + 3)]


def fasta(sequences):
    return "".join(f">r{number}\n{bases}\n" for number, bases in enumerate(sequences))


def gfa(text):
    """GFA from lines with spaces between fields and semicolons between lines."""
    return "".join(line.strip().replace(" ", "\t") + "\n" for line in text.split(";"))


def read(text, **options):
    return cutpaths.read_graph(
        io.BytesIO(text if isinstance(text, bytes) else text.encode()), **options
    )


def kmers_of(bases, k):
    return [bases[start : start + k] for start in range(len(bases) - k + 1)]


def naive_unitigs(sequences, k, min_count=1):
    """Each unitig as the set of its canonical k-mers, with its mean count."""
    counts = Counter(
        canonical(w)
        for bases in sequences
        for w in kmers_of(bases.upper(), k)
        if set(w) <= set("ACGT")
    )
    solid = {kmer for kmer, count in counts.items() if count >= min_count}

    def successors(kmer):
        return [kmer[1:] + base for base in "ACGT" if canonical(kmer[1:] + base) in solid]

    unitigs = {}
    while left := solid.difference(*unitigs):
        members = {start := min(left)}
        for kmer in (start, reverse(start)):
            while len(onward := successors(kmer)) == 1 and len(successors(reverse(onward[0]))) == 1:
                kmer = onward[0]
                if canonical(kmer) in members:
                    break
                members.add(canonical(kmer))
        unitigs[frozenset(members)] = sum(counts[kmer] for kmer in members) / len(members)
    return unitigs
