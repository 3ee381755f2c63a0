"""Generates assertions about firms, their staff and their projects, under a small fixed Horn ontology."""

from collections.abc import Iterator
from itertools import count, islice
from random import Random

TOPICS = 120
ROLES = ("Engineer", "Analyst", "Designer", "Clerk", "Intern")
CLASSES = ("Person Employee Manager Director Mentor Veteran Contributor Organisation Firm Unit Team ActiveUnit Work "
           "Project Report ReviewedReport Topic").split()
OBJECT_PROPERTIES = ("memberOf hasMember worksIn heads partOf reportsTo knows mentors worksOn hasWorker about "
                     "wrote reviewedBy belongsTo").split()
DATA_PROPERTIES = ("name", "years")

SCHEMA = """\
DisjointClasses(:Person :Organisation :Work :Topic)
SubClassOf(:Firm :Organisation)
SubClassOf(:Unit :Organisation)
SubClassOf(:Team :Unit)
SubClassOf(:Project :Work)
SubClassOf(:Report :Work)
SubClassOf(:Project ObjectSomeValuesFrom(:hasWorker :Employee))
SubClassOf(:Team ObjectAllValuesFrom(:hasMember :Employee))
EquivalentClasses(:Employee ObjectIntersectionOf(:Person ObjectSomeValuesFrom(:worksIn :Organisation)))
EquivalentClasses(:Manager ObjectIntersectionOf(:Person ObjectSomeValuesFrom(:heads :Organisation)))
EquivalentClasses(:Director ObjectIntersectionOf(:Person ObjectSomeValuesFrom(:heads :Firm)))
EquivalentClasses(:Mentor ObjectSomeValuesFrom(:mentors :Intern))
EquivalentClasses(:Contributor ObjectSomeValuesFrom(:wrote :ReviewedReport))
EquivalentClasses(:ReviewedReport ObjectIntersectionOf(:Report ObjectSomeValuesFrom(:reviewedBy :Manager)))
EquivalentClasses(:ActiveUnit ObjectIntersectionOf(:Unit ObjectSomeValuesFrom(:hasMember :Contributor)))
EquivalentClasses(:Veteran DataSomeValuesFrom(:years \
DatatypeRestriction(xsd:integer xsd:minInclusive "25"^^xsd:integer)))
SubObjectPropertyOf(:heads :worksIn)
SubObjectPropertyOf(:worksIn :memberOf)
SubObjectPropertyOf(:mentors :knows)
SubObjectPropertyOf(ObjectPropertyChain(:memberOf :partOf) :memberOf)
InverseObjectProperties(:memberOf :hasMember)
InverseObjectProperties(:worksOn :hasWorker)
TransitiveObjectProperty(:partOf)
SymmetricObjectProperty(:knows)
FunctionalObjectProperty(:reportsTo)
FunctionalDataProperty(:years)
ObjectPropertyDomain(:worksIn :Person)
ObjectPropertyDomain(:knows :Person)
ObjectPropertyRange(:memberOf :Organisation)
ObjectPropertyRange(:worksOn :Project)
ObjectPropertyRange(:wrote :Report)
DataPropertyRange(:name xsd:string)
DataPropertyRange(:years xsd:nonNegativeInteger)
"""


def axioms(assertions: int, seed: int) -> Iterator[str]:
    """The schema, and exactly so many assertions, with declarations for their individuals."""
    yield from _schema()
    declared: set[str] = set()
    for kind, predicate, *arguments in islice(_facts(Random(seed)), assertions):
        for argument in arguments:
            if argument.startswith(":") and argument not in declared:
                declared.add(argument)
                yield f"Declaration(NamedIndividual({argument}))"
        yield f"{kind}Assertion(:{predicate} {' '.join(arguments)})"


def _schema() -> Iterator[str]:
    by_topic = [f"{kind}{topic}" for kind in ("Topic", "Project", "Expert") for topic in range(TOPICS)]
    yield from (f"Declaration(Class(:{name}))" for name in (*CLASSES, *ROLES, *by_topic))
    yield from (f"Declaration(ObjectProperty(:{name}))" for name in OBJECT_PROPERTIES)
    yield from (f"Declaration(DataProperty(:{name}))" for name in DATA_PROPERTIES)
    yield from SCHEMA.splitlines()
    yield from (f"SubClassOf(:{role} :Employee)" for role in ROLES)
    for topic in range(TOPICS):
        yield f"SubClassOf(:Topic{topic} :Topic{(topic - 1) // 3 if topic else ''})"
        about = f"ObjectSomeValuesFrom(:about :Topic{topic})"
        yield f"EquivalentClasses(:Project{topic} ObjectIntersectionOf(:Project {about}))"
        yield f"EquivalentClasses(:Expert{topic} ObjectSomeValuesFrom(:worksOn :Project{topic}))"


def _facts(random: Random) -> Iterator[tuple[str, ...]]:
    """Endless. Acquaintance links the firms, so the individuals do not fall into independent parts."""
    yield from (("Class", f"Topic{topic}", f":topic{topic}") for topic in range(TOPICS))
    people: list[str] = []
    for number in count():
        firm, director = f":firm{number}", f":director{number}"
        yield "Class", "Firm", firm
        yield "ObjectProperty", "heads", director, firm
        for division in range(random.randint(2, 6)):
            unit = f"{firm}-unit{division}"
            yield "Class", "Unit", unit
            yield "ObjectProperty", "partOf", unit, firm
            for team in range(random.randint(2, 6)):
                yield from _team(f"{unit}-team{team}", unit, director, people, random)


def _team(team: str, unit: str, director: str, people: list[str], random: Random) -> Iterator[tuple[str, ...]]:
    yield "Class", "Team", team
    yield "ObjectProperty", "partOf", team, unit
    projects = [f"{team}-project{project}" for project in range(random.randint(1, 4))]
    for project in projects:
        yield "ObjectProperty", "belongsTo", project, team
        yield "ObjectProperty", "about", project, f":topic{random.randrange(TOPICS)}"
    staff = [f":person{len(people) + member}" for member in range(random.randint(4, 14))]
    people += staff
    for person in staff:
        is_head = person == staff[0]
        yield "ObjectProperty", "heads" if is_head else "worksIn", person, team
        yield "ObjectProperty", "reportsTo", person, director if is_head else staff[0]
        yield "ObjectProperty", "knows", person, random.choice(people)
        yield "DataProperty", "name", person, f'"Name {random.randrange(10 ** 6)}"^^xsd:string'
        yield "DataProperty", "years", person, f'"{random.randrange(40)}"^^xsd:integer'
        for project in random.sample(projects, random.randint(0, min(2, len(projects)))):
            yield "ObjectProperty", "worksOn", person, project
        if random.random() < 0.7:
            yield "Class", random.choice(ROLES), person
        if random.random() < 0.2:
            yield "ObjectProperty", "mentors", person, random.choice(staff)
        if random.random() < 0.4:
            yield "ObjectProperty", "wrote", person, f"{person}-report"
            yield "ObjectProperty", "reviewedBy", f"{person}-report", random.choice(staff)
