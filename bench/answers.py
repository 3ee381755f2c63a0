"""Reads what reasoners write, into a form that does not depend on how they wrote it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.etree import ElementTree

OWL = "http://www.w3.org/2002/07/owl#"
THING, NOTHING = OWL + "Thing", OWL + "Nothing"
KINDS = ("SubClassOf", "EquivalentClasses", "ClassAssertion")

# The kind of an axiom, and the IRIs in it.
Statement = tuple[str, list[str]]
# For each class its equivalents and direct parents, or for each individual all its types. Trivial entries are left out.
Answer = dict[str, frozenset[str]]

INCONSISTENT: Answer = {THING: frozenset([NOTHING])}


def read_functional(path: Path) -> Iterator[Statement]:
    """One axiom a line, with full IRIs or the prefix `owl`."""
    with path.open(encoding="utf-8") as lines:
        for line in lines:
            kind, _, rest = line.partition("(")
            if kind in KINDS:
                yield kind, [iri or OWL + name for iri, name in re.findall(r"<([^>]*)>|owl:(\w+)", rest)]


def read_owl_xml(path: Path) -> Iterator[Statement]:
    for _, element in ElementTree.iterparse(path):
        kind = element.tag.rpartition("}")[2]
        if kind in KINDS and all("IRI" in operand.attrib for operand in element):
            yield kind, [operand.attrib["IRI"] for operand in element]
        if kind in KINDS or kind == "Declaration":
            element.clear()


class Hierarchy:
    """Direct subsumptions between groups of equivalent classes, and types."""

    def __init__(self, statements: Iterable[Statement]) -> None:
        self.groups: dict[str, frozenset[str]] = {}
        self.told: dict[str, set[str]] = defaultdict(set)
        edges = []
        for kind, iris in statements:
            if kind == "SubClassOf":
                edges.append(iris)
            elif kind == "ClassAssertion":
                self.told[iris[1]].add(iris[0])
            else:
                group = frozenset(iris).union(*{self.groups[iri] for iri in iris if iri in self.groups})
                self.groups.update(dict.fromkeys(group, group))
        self.leaders = {member: leader for group in set(self.groups.values())
                        for leader in [NOTHING if NOTHING in group else THING if THING in group else min(group)]
                        for member in group}
        self.parents: dict[str, set[str]] = defaultdict(set)
        for child, parent in ([self.leaders.get(iri, iri) for iri in edge] for edge in edges):
            if child != NOTHING and parent not in (THING, child):
                self.parents[child].add(parent)

    def is_inconsistent(self) -> bool:
        return self.leaders.get(THING) == NOTHING or any(NOTHING in types for types in self.told.values())

    def classes(self) -> Answer:
        if self.is_inconsistent():
            return INCONSISTENT
        answer = {child: frozenset(parents) for child, parents in self.parents.items()}
        answer.update((member, frozenset(["=" + leader]))
                      for member, leader in self.leaders.items() if member != leader)
        return answer

    def types(self) -> Answer:
        """Closed under the hierarchy, since some reasoners write direct types and others all."""
        if self.is_inconsistent():
            return INCONSISTENT
        told = {individual: frozenset(types) for individual, types in self.told.items()}
        closed = {types: self._above(types) for types in set(told.values())}
        return {individual: closed[types] for individual, types in told.items() if closed[types]}

    def _above(self, classes: Iterable[str]) -> frozenset[str]:
        found: set[str] = set()
        pending = [THING, *classes]
        while pending:
            iri = pending.pop()
            if iri not in found:
                found.update(self.groups.get(iri, [iri]))
                pending += self.parents.get(self.leaders.get(iri, iri), ())
        return frozenset(found - {THING})


def differences(ours: Answer, theirs: Answer) -> list[str]:
    """The classes or individuals on which two answers differ, sorted."""
    return sorted(name for name in ours.keys() | theirs.keys() if ours.get(name) != theirs.get(name))
