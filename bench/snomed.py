"""Generates EL terminologies in the shape of SNOMED CT.

Each hierarchy has the same number of levels at every size, so that ten times the classes is about ten times the work.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from random import Random

# The share of a hierarchy on each level below its root.
LEVEL_WEIGHTS = (1, 3, 9, 25, 55, 100, 150, 185, 170, 130, 85, 48, 24, 10, 4, 1)
MOST_CHILDREN_ON_AVERAGE = 12
MOST_GROUPS = 3

PROPERTY_AXIOMS = (
    "SubObjectPropertyOf(:dueTo :associatedWith)",
    "SubObjectPropertyOf(:causativeAgent :associatedWith)",
    "SubObjectPropertyOf(:directSite :procedureSite)",
    "SubObjectPropertyOf(:preciseIngredient :ingredient)",
    "TransitiveObjectProperty(:partOf)",
    "TransitiveObjectProperty(:modificationOf)",
    "SubObjectPropertyOf(ObjectPropertyChain(:ingredient :modificationOf) :ingredient)",
)


@dataclass(frozen=True)
class Hierarchy:
    name: str
    share: float
    defined: float = 0
    # What a role group may hold: a property, the hierarchy of its filler, and its chance.
    attributes: tuple[tuple[str, str, float], ...] = ()
    # A property that leads to a nearby class of the same hierarchy, and its chance.
    link: tuple[str, float] = ("", 0)


HIERARCHIES = (
    Hierarchy("Body", 0.10, link=("partOf", 0.3)),
    Hierarchy("Morphology", 0.02),
    Hierarchy("Organism", 0.10),
    Hierarchy("Substance", 0.08, link=("modificationOf", 0.1)),
    Hierarchy("Qualifier", 0.04),
    Hierarchy("Device", 0.05),
    Hierarchy("Event", 0.04),
    Hierarchy("Product", 0.07, 0.8, (("ingredient", "Substance", 1), ("preciseIngredient", "Substance", 0.2),
                                     ("doseForm", "Qualifier", 0.5))),
    Hierarchy("Procedure", 0.17, 0.55, (("method", "Qualifier", 1), ("procedureSite", "Body", 0.4),
                                        ("directSite", "Body", 0.5), ("usingDevice", "Device", 0.2))),
    Hierarchy("Finding", 0.33, 0.62, (("findingSite", "Body", 1), ("morphology", "Morphology", 0.7),
                                      ("causativeAgent", "Organism", 0.15), ("dueTo", "Event", 0.1),
                                      ("associatedWith", "Event", 0.05))),
)


@dataclass(eq=False)
class Concept:
    name: str
    parent: "Concept | None" = None
    children: list["Concept"] = field(default_factory=list)
    groups: list[dict[str, "Concept"]] = field(default_factory=list)
    is_defined: bool = False

    def nearest_primitive(self) -> "Concept":
        return self.parent.nearest_primitive() if self.is_defined and self.parent else self


Levels = list[list[Concept]]


def axioms(classes: int, seed: int) -> Iterator[str]:
    """The axioms of a terminology with about so many classes."""
    random = Random(seed)
    names = {"roleGroup", "partOf", "modificationOf", *(name for each in HIERARCHIES for name, _, _ in each.attributes)}
    yield from (f"Declaration(ObjectProperty(:{name}))" for name in sorted(names))
    yield from PROPERTY_AXIOMS
    built: dict[str, Levels] = {}
    for hierarchy in HIERARCHIES:
        levels = built[hierarchy.name] = _tree(hierarchy.name, round(classes * hierarchy.share), random)
        yield from (f"Declaration(Class(:{concept.name}))" for level in levels for concept in level)
        yield from _describe(hierarchy, built, random)


def _tree(name: str, size: int, random: Random) -> Levels:
    """Neighbours on a level are close relatives. About half the classes are leaves."""
    levels, count = [[Concept(name)]], 1
    for depth, weight in enumerate(LEVEL_WEIGHTS):
        wanted = round((size - count) * weight / sum(LEVEL_WEIGHTS[depth:]))
        above = levels[-1]
        width = min(max(wanted, 1), MOST_CHILDREN_ON_AVERAGE * len(above), size - count)
        if width <= 0:
            break
        fertility = [random.random() ** 4 for _ in above]
        level = []
        for position in sorted(random.choices(range(len(above)), fertility, k=width)):
            level.append(Concept(f"{name}{count}", above[position]))
            above[position].children.append(level[-1])
            count += 1
        levels.append(level)
    return levels


def _describe(hierarchy: Hierarchy, built: dict[str, Levels], random: Random) -> Iterator[str]:
    levels, definitions = built[hierarchy.name], set()
    for depth in range(1, len(levels)):
        above = levels[depth - 1]
        positions = {concept: position for position, concept in enumerate(above)}
        for concept in levels[depth]:
            assert concept.parent is not None
            near = positions[concept.parent]
            uncle, whole = (above[(near + random.randint(-4, 4)) % len(above)] for _ in range(2))
            concept.groups = _groups(concept.parent, depth, hierarchy, built, random) if hierarchy.attributes else []
            parts = sorted({_some("roleGroup", _all_of(sorted(_some(role, f":{filler.name}")
                                                              for role, filler in group.items())))
                            for group in concept.groups})
            # A definition names its nearest primitive ancestor, and leaves its parents to the reasoner.
            definition = _all_of([f":{concept.parent.nearest_primitive().name}", *parts])
            if random.random() < hierarchy.defined and definition not in definitions:
                concept.is_defined = True
                definitions.add(definition)
                yield f"EquivalentClasses(:{concept.name} {definition})"
                continue
            if uncle is not concept.parent and random.random() < 0.25:
                parts.insert(0, f":{uncle.name}")
            if random.random() < hierarchy.link[1]:
                parts.append(_some(hierarchy.link[0], f":{whole.name}"))
            yield f"SubClassOf(:{concept.name} {_all_of([f':{concept.parent.name}', *parts])})"


def _groups(parent: Concept, depth: int, hierarchy: Hierarchy, built: dict[str, Levels],
            random: Random) -> list[dict[str, Concept]]:
    """The parent's groups with some fillers narrowed, and a new group if none was."""
    groups = [{role: random.choice(filler.children) if filler.children and random.random() < 0.6 else filler
               for role, filler in group.items()} for group in parent.groups]
    if groups == parent.groups or random.random() < 0.1:
        fillers = {role: built[target] for role, target, chance in hierarchy.attributes if random.random() < chance}
        groups.append({role: random.choice(levels[min(depth, len(levels) // 2)]) for role, levels in fillers.items()})
    return groups[-MOST_GROUPS:]


def _some(role: str, filler: str) -> str:
    return f"ObjectSomeValuesFrom(:{role} {filler})"


def _all_of(parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"ObjectIntersectionOf({' '.join(parts)})"
