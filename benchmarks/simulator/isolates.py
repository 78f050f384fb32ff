"""Isolates: a genome with repeats and plasmids, its dips in depth, and what else is in the tube."""

import numpy as np
from numpy.random import Generator

from simulator import structures
from simulator.faults import Faults
from simulator.molecules import Bases, Molecule, random_bases
from simulator.runs import log_uniform, random_run
from simulator.sample import Simulated
from simulator.structures import Pieces, planted

AT_REPEATS = "dips or holes at repeats"
_LEAST_BACKGROUND = 20_000


def random_isolate(seed: int, genome: Bases | None = None) -> Simulated:
    """A sample of some 30 to 80 kb. Its background is synthetic, or a stretch of `genome`."""
    rng, contents = np.random.default_rng([seed, 0]), list[str]()
    faults, gc = random_run(rng), rng.uniform(0.32, 0.66)
    pieces, site = _repeats(rng, faults, contents), int(rng.choice([15, 45, 90]))
    repeats = [piece for piece in pieces if len(piece[1]) >= 100]
    if rng.random() < 0.25:
        pieces += structures.invertible(rng)
    if rng.random() < 0.25:
        pieces += structures.prophage(rng, rng.integers(3000, 9000), site)
    size = max(rng.integers(30_000, 70_000) - sum(len(b) for _, b in pieces), _LEAST_BACKGROUND)
    if genome is None:
        background = random_bases(rng, size, gc)
    else:
        background = np.roll(genome, rng.integers(len(genome)))[:size]
    chromosome = planted(rng, "chromosome", background, pieces)
    dips, holes, at_repeats = (rng.choice(4, p=[0.7, 0.2, 0.07, 0.03]) for _ in range(3))
    chromosome = with_dips(rng, chromosome, dips, holes, at_repeats)
    counts = {"dips": dips, "holes": holes, AT_REPEATS: at_repeats}
    contents += [f"{name}: {count}" for name, count in counts.items() if count]
    others = [_plasmid(rng, n + 1, gc, repeats) for n in range(rng.choice(3, p=[0.55, 0.3, 0.15]))]
    variants = rearranged(rng, chromosome, site)
    if rng.random() < 0.3:
        variants += minor_alleles(rng, chromosome, rng.integers(1, 12))
    if rng.random() < 0.15:
        others.append(second_strain(rng, chromosome, log_uniform(rng, 0.02, 0.3)))
    if rng.random() < 0.25:
        foreign = random_bases(rng, rng.integers(5000, 40_000), rng.uniform(0.3, 0.7))
        shared = repeats[: rng.integers(2)]
        others.append(
            planted(rng, "", foreign, shared).minor("foreign", log_uniform(rng, 0.01, 0.2))
        )
    molecules = [*mixed(chromosome, variants), *others]
    contents += [f"{molecule.name} at {molecule.copies:.2g}" for molecule in molecules[1:]]
    return Simulated(molecules, faults, seed, contents)


def _repeats(rng: Generator, faults: Faults, contents: list[str]) -> Pieces:
    """Some families of repeats, of which the larger are named in `contents`."""
    near = faults.insert if faults.paired else faults.length
    families = [
        make()
        for chance, make in (
            (0.25, lambda: structures.insertion_sequences(rng, rng.integers(2, 9), 1300)),
            (0.12, lambda: structures.insertion_sequences(rng, rng.integers(24, 40), 800)),
            (0.5, lambda: structures.diverged_repeat(rng)),
            *2 * [(0.45, lambda: structures.exact_repeat(rng, int(near * rng.uniform(0.6, 1.4))))],
            *2 * [(0.45, lambda: structures.exact_repeat(rng, int(log_uniform(rng, 22, 250))))],
            *2 * [(0.3, lambda: structures.tandem_array(rng))],
            *2 * [(0.2, lambda: structures.microsatellite(rng))],
        )
        if rng.random() < chance
    ]
    contents += [
        pieces[0][0] + f" ({len(pieces)} copies)" * (len(pieces) > 1) for pieces in families
    ]
    families += [structures.homopolymer(rng) for _ in range(rng.integers(8))]
    return [piece for number in rng.permutation(len(families)) for piece in families[number]]


def _plasmid(rng: Generator, number: int, gc: float, repeats: Pieces) -> Molecule:
    """A plasmid that may carry up to two of the chromosome's repeats."""
    shared = [repeats[n] for n in rng.permutation(len(repeats))[: rng.integers(3)]]
    copies = float(rng.choice([0.3, 1, 1, 2, 3, 8, 25]))
    background = random_bases(rng, rng.integers(1500, 3000 if copies > 5 else 8000), gc - 0.03)
    return planted(rng, f"plasmid_{number}", background, shared)._replace(copies=copies)


def with_dips(
    rng: Generator, molecule: Molecule, dips: int, holes: int, at_repeats: int = 0
) -> Molecule:
    """With dips and holes anywhere, and more of either that begin at the edge of a feature.

    The features are taken in turn from one family, since two holes at copies of one repeat can
    leave a false join as the only way through it.
    """
    features = [found for found in molecule.features if found.stop - found.start > 20]
    for share in [*rng.uniform(0.03, 0.3, dips), *[0] * holes]:
        start = rng.integers(len(molecule.bases))
        molecule = molecule.with_dip(start, start + int(log_uniform(rng, 5, 800)), share)
    name = features[rng.integers(len(features))].name if features else None
    family = [found for found in features if found.name == name]
    for number in rng.permutation(len(family))[:at_repeats]:
        width, (_, start, stop) = int(log_uniform(rng, 5, 400)), family[number]
        start = stop if rng.random() < 0.5 else max(start - width, 0)
        molecule = molecule.with_dip(start, start + width, rng.choice([0, 0, 0.05]))
    return molecule


def rearranged(rng: Generator, chromosome: Molecule, site: int) -> list[Molecule]:
    """The chromosomes of the cells that have turned an invertible stretch or lost a prophage.

    An excised phage, whose attachment site has `site` bases, is there as a circle too.
    """
    found = []
    for name, start, stop in chromosome.features:
        share = log_uniform(rng, 0.03, 0.4)
        if name == "invertible":
            found.append(chromosome.inverted(start, stop).minor("inversion", share))
        elif name == "prophage":
            phage = chromosome.spliced(stop - site, len(chromosome.bases)).spliced(0, start)
            found.append(chromosome.spliced(start, stop - site).minor("excision", share))
            found.append(phage.minor("phage", share * rng.choice([1, 1, 10])))
    return found


def minor_alleles(rng: Generator, chromosome: Molecule, sites: int) -> list[Molecule]:
    """The chromosomes of up to two lineages, which differ from the rest at `sites` in all."""
    counts = [count for count in (sites - sites // 2, sites // 2) if count]
    return [
        chromosome.mutated(rng, count).minor(f"alleles_{number}", log_uniform(rng, 0.05, 0.4))
        for number, count in enumerate(counts, 1)
    ]


def mixed(chromosome: Molecule, variants: list[Molecule]) -> list[Molecule]:
    """The chromosome first, in the cells that have no variant. These are at least half."""
    share = sum(variant.copies for variant in variants if variant.name != "phage")
    scale = 0.5 / max(share, 0.5)
    scaled = [variant._replace(copies=variant.copies * scale) for variant in variants]
    return [chromosome._replace(copies=1 - share * scale), *scaled]


def second_strain(rng: Generator, chromosome: Molecule, copies: float) -> Molecule:
    """A relative that differs at 0.1 to 3% of its bases, and has gained and lost some genes."""
    size = len(chromosome.bases)
    strain = chromosome.mutated(rng, int(size * log_uniform(rng, 0.001, 0.03)))
    for _ in range(1 + size // 50_000):
        start, (lost, gained) = rng.integers(len(strain.bases)), rng.integers(2000, size=2)
        strain = strain.spliced(start, start + lost, random_bases(rng, gained))
    return strain.minor("second_strain", copies)
