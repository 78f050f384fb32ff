"""What is forced in a directed graph: cut arcs, cut paths, safe walks, and safe contigs.

The names in ``__all__`` are the whole public interface; submodules are private.
Each loads on first use, so importing the package loads neither NumPy nor Numba.
"""

TYPE_CHECKING = False  # importing typing for it would double the start-up time of --help

if TYPE_CHECKING:
    from cutpaths._api import *  # noqa: F403

__version__ = "0.1.0"

_HOMES = {
    "errors": ("FormatError", "InputError"),
    "graph": ("Graph",),
    "walks": ("Walks",),
    "route": ("Route",),
    "definitions": (
        "RemainderStructure",
        "core",
        "is_interleaved",
        "remainder_structure",
        "restricted_reachabilities",
        "univocal_extension",
    ),
    "verification": (
        "Verdict",
        "Verification",
        "is_cut_path",
        "is_multi_safe",
        "is_safe",
        "verify",
    ),
    "queries": ("Index",),
    "assembly.graph": ("AssemblyGraph",),
    "assembly.contigs": ("Contig", "Contigs", "contigs"),
    "auditing": ("Audit", "Break", "PathAudit", "Piece", "audit"),
    "building": ("build_graph",),
    "formats.reading": ("read_graph",),
    "formats.writing": ("write_contigs", "write_gfa", "write_walks"),
    "enumeration": (
        "cut_arcs",
        "maximal_cut_paths",
        "maximal_multi_safe_walks",
        "maximal_safe_walks",
        "maximal_simple_walks",
        "unitigs",
    ),
}
__all__ = sorted(name for names in _HOMES.values() for name in names)


def __getattr__(name: str) -> object:
    from importlib import import_module

    for module, names in _HOMES.items():
        if name in names:
            value = globals()[name] = getattr(import_module(f"cutpaths.{module}"), name)
            return value
    raise AttributeError(f"module 'cutpaths' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
