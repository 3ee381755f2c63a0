"""Writes generated ontologies."""

from pathlib import Path

from . import abox, snomed

GENERATORS = {"snomed": snomed.axioms, "abox": abox.axioms}


def generate(shape: str, size: int, seed: int, folder: Path) -> Path:
    """Writes SHAPE-SIZE.ofn into the folder. The same arguments give the same bytes."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{shape}-{size}.ofn"
    with path.open("w", encoding="utf-8", newline="\n") as out:
        out.write(f"Prefix(:=<http://example.org/{shape}#>)\nPrefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)\n")
        out.write(f"Ontology(<http://example.org/{shape}>\n")
        out.writelines(f"{axiom}\n" for axiom in GENERATORS[shape](size, seed))
        out.write(")\n")
    return path
