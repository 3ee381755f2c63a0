"""Generates ordinary modelling patterns on which a naive reasoner takes quadratic or exponential time."""

from collections.abc import Callable, Iterator


def _integer(value: int) -> str:
    return f'"{value}"^^xsd:integer'


def _rule(body: str, head: str) -> str:
    """`?x` is a variable."""
    text = f"DLSafeRule(Body({body}) Head({head}))"
    for name in "xyzvw":
        text = text.replace(f"?{name}", f"Variable(:{name})")
    return text


def _route(stops: int) -> Iterator[str]:
    return (f"ObjectPropertyAssertion(:next :stop{number} :stop{number + 1})" for number in range(stops))


def duplicates(size: int) -> Iterator[str]:
    """Records that an inverse-functional property makes ten customers."""
    yield "InverseFunctionalObjectProperty(:account)"
    for number in range(size):
        yield f"ObjectPropertyAssertion(:account :record{number} :account{number % 10})"
        yield f"ClassAssertion(:Source{number % 7} :record{number})"


def keys(size: int) -> Iterator[str]:
    """Books with a key, which is not given for one in a hundred."""
    yield "HasKey(:Book () (:number))"
    yield "SubClassOf(:Book DataSomeValuesFrom(:number xsd:integer))"
    for number in range(size):
        yield f"ClassAssertion(:Book :book{number})"
        if number % 100:
            yield f"DataPropertyAssertion(:number :book{number} {_integer(number)})"


def distances(size: int) -> Iterator[str]:
    """A rule sums up along a route."""
    yield from _route(size)
    yield f"DataPropertyAssertion(:distance :stop0 {_integer(0)})"
    yield _rule("ObjectPropertyAtom(:next ?x ?y) DataPropertyAtom(:distance ?x ?v) "
                f"BuiltInAtom(<http://www.w3.org/2003/11/swrlb#add> ?w ?v {_integer(3)})",
                "DataPropertyAtom(:distance ?y ?w)")


def reachability(size: int) -> Iterator[str]:
    """A recursive rule closes a route, and so makes about this many edges."""
    yield from _route(round((2 * size) ** 0.5))
    yield "SubObjectPropertyOf(:next :reaches)"
    yield _rule("ObjectPropertyAtom(:reaches ?x ?y) ObjectPropertyAtom(:next ?y ?z)",
                "ObjectPropertyAtom(:reaches ?x ?z)")


def colleagues(size: int) -> Iterator[str]:
    """A rule asks for people to differ, of whom nobody is said to."""
    yield from (f"ObjectPropertyAssertion(:in :person{number} :team{number // 3})" for number in range(size))
    yield _rule("ObjectPropertyAtom(:in ?x ?z) ObjectPropertyAtom(:in ?y ?z) DifferentIndividualsAtom(?x ?y)",
                "ClassAtom(:Colleague ?x)")


def cases(size: int) -> Iterator[str]:
    """Each parcel is insured, whether it is light or heavy."""
    yield "DisjointUnion(:Parcel :Light :Heavy)"
    for kind in ("Light", "Heavy"):
        yield f"SubClassOf(ObjectIntersectionOf(:{kind} ObjectSomeValuesFrom(:to :Shop)) :Insured)"
    yield "ObjectPropertyRange(:to :Shop)"
    for number in range(size):
        yield f"ClassAssertion(:Parcel :parcel{number})"
        yield f"ObjectPropertyAssertion(:to :parcel{number} :shop{number % 50})"


def seats(size: int) -> Iterator[str]:
    """Two blocks of seats add up to a hall."""
    yield "DisjointUnion(:Seat :Stall :Box)"
    blocks = " ".join(f"ObjectExactCardinality({size} :has :{kind})" for kind in ("Stall", "Box"))
    yield f"SubClassOf(:Theatre ObjectIntersectionOf({blocks}))"
    yield f"EquivalentClasses(:Hall ObjectExactCardinality({2 * size} :has :Seat))"


def aliases(size: int) -> Iterator[str]:
    """One class under many names, each with a subclass."""
    yield from (f"EquivalentClasses(:Name{number} :Name{number + 1})" for number in range(size))
    yield from (f"SubClassOf(:Kind{number} :Name{number})" for number in range(size))


CASES: dict[str, Callable[[int], Iterator[str]]] = {
    case.__name__: case for case in (duplicates, keys, distances, reachability, colleagues, cases, seats, aliases)}
