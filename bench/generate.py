"""Writes generated ontologies."""

from collections.abc import Iterable
from pathlib import Path

from . import abox, hard, snomed

GENERATORS = {"snomed": snomed.axioms, "abox": abox.axioms}


def generate(shape: str, size: int, seed: int, folder: Path) -> Path:
    """Writes SHAPE-SIZE.ofn into the folder. The same arguments give the same bytes."""
    axioms = GENERATORS[shape](size, seed) if shape in GENERATORS else hard.CASES[shape](size)
    return _write(shape, size, axioms, folder)


def _write(shape: str, size: int, axioms: Iterable[str], folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{shape}-{size}.ofn"
    with path.open("w", encoding="utf-8", newline="\n") as out:
        out.write(f"Prefix(:=<http://example.org/{shape}#>)\nPrefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)\n")
        out.write(f"Ontology(<http://example.org/{shape}>\n")
        out.writelines(f"{axiom}\n" for axiom in axioms)
        out.write(")\n")
    return path
