"""Small circular genomes with planted repeats, and reads of them."""

import io

from dna import random_bases, reverse

import cutpaths

ADAPTERS = ("AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC", "AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTGT")


def spaced(rng, *parts, gap=2000):
    """A molecule with unique bases after each part."""
    return "".join(part + random_bases(rng, gap) for part in parts)


def mutated(rng, bases, rate):
    """With substitutions at about this rate."""
    letters = list(bases)
    for _ in range(int(len(bases) * rate + rng.random())):
        place = rng.randrange(len(bases))
        letters[place] = rng.choice([base for base in "ACGT" if base != letters[place]])
    return "".join(letters)


def tangled(rng):
    """A molecule with direct, inverted, nested and inexact repeats, tandem arrays and a hairpin."""
    repeats = [random_bases(rng, rng.choice([31, 40, 80, 150, 250, 600, 1500])) for _ in range(4)]
    repeats.append(spaced(rng, *repeats[:2], gap=20))
    parts = []
    for repeat in repeats:
        copies = (repeat, reverse(repeat), mutated(rng, repeat, 0.01))
        parts += rng.choices(copies, k=rng.randint(2, 3))
    for _ in range(3):
        parts.append(random_bases(rng, rng.choice([1, 3, 12, 45, 200])) * rng.randint(2, 14))
    half = random_bases(rng, 40)
    parts.append(half + reverse(half))
    rng.shuffle(parts)
    return "".join(part + random_bases(rng, rng.choice([50, 700, 2500])) for part in parts)


def fragments(rng, molecule, count, size):
    for _ in range(count):
        start, length = rng.randrange(len(molecule)), int(rng.gauss(size, size / 8))
        bases = (2 * molecule)[start : start + length]
        yield bases if rng.random() < 0.5 else reverse(bases)


def pairs_of(rng, molecule, depth=40, length=100, insert=400, error=0.003):
    """Past a short fragment, a read runs into the adapter and then into darkness."""
    return [
        tuple(
            mutated(rng, (strand + adapter + "G" * length)[:length], error)
            for strand, adapter in zip((bases, reverse(bases)), ADAPTERS, strict=True)
        )
        for bases in fragments(rng, molecule, depth * len(molecule) // (2 * length), insert)
    ]


def without(pairs, lost):
    """The pairs of which no read begins or ends in these bases."""
    words = {bases[at : at + 15] for bases in (lost, reverse(lost)) for at in range(len(lost) - 14)}
    return [pair for pair in pairs if not any({read[:15], read[-15:]} & words for read in pair)]


def long_reads_of(rng, molecule, depth=20, length=6000, error=0.06):
    def noisy(bases):
        kinds = rng.choices(range(4), [3 - 3 * error, error, error, error], k=len(bases))
        others = random_bases(rng, len(bases))
        return "".join(
            (base, other, "", base + other)[kind]
            for base, other, kind in zip(bases, others, kinds, strict=True)
        )

    return [*map(noisy, fragments(rng, molecule, depth * len(molecule) // length, length))]


def fastq(reads, suffix=""):
    return "".join(
        f"@r{number}{suffix}\n{bases}\n+\n{'I' * len(bases)}\n"
        for number, bases in enumerate(reads)
    )


def stream(text):
    return io.BytesIO(text.encode())


def streams(pairs):
    return [stream(fastq([pair[side] for pair in pairs], f"/{side + 1}")) for side in (0, 1)]


def assembled(pairs, **options):
    return cutpaths.assemble(streams(pairs), **options)


def occurs(bases, *molecules):
    """Whether a circular molecule has these bases, on either strand."""
    rounds = (molecule * (2 + len(bases) // len(molecule)) for molecule in molecules)
    return any(bases in text or reverse(bases) in text for text in rounds)


def is_circle(contig, molecule):
    size = len(contig.sequence)
    return contig.circular and size == len(molecule) and occurs(contig.sequence, molecule)


def false_contigs(assembly, *molecules):
    return [
        contig.name
        for contig in assembly
        if not occurs(contig.sequence, *molecules)
        or (contig.circular and not any(is_circle(contig, molecule) for molecule in molecules))
    ]
