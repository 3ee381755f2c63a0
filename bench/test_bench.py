"""Run with `python3 -m unittest bench.test_bench`."""

import contextlib
import io
import re
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from . import abox, answers, hard, process, report, snomed
from .answers import NOTHING, THING, Hierarchy, differences
from .measure import Comparison, measure
from .systems import Sample, TimedOut


class Generators(unittest.TestCase):
    def test_the_seed_decides_the_output(self):
        for generator in (snomed.axioms, abox.axioms):
            self.assertEqual(list(generator(2000, 1)), list(generator(2000, 1)))
            self.assertNotEqual(list(generator(2000, 1)), list(generator(2000, 2)))

    def test_every_name_is_declared_once(self):
        for generator in (snomed.axioms, abox.axioms):
            for size in (1, 2000):
                text = "\n".join(generator(size, 1))
                declared = re.findall(r"Declaration\(\w+\((:[\w-]+)", text)
                self.assertEqual(sorted(declared), sorted(set(re.findall(r"(?<=[ (]):[\w-]+", text))))

    def test_a_third_of_the_terminology_is_defined(self):
        text = "\n".join(snomed.axioms(6000, 1))
        self.assertAlmostEqual(text.count("Declaration(Class("), 6000, delta=60)
        self.assertAlmostEqual(text.count("EquivalentClasses("), 2000, delta=200)

    def test_the_number_of_assertions_is_exact(self):
        self.assertEqual(sum("Assertion(" in axiom for axiom in abox.axioms(3000, 1)), 3000)

    def test_each_hard_case_is_balanced_and_grows_with_its_size(self):
        for name, case in hard.CASES.items():
            small, large = ("\n".join(case(size)) for size in (10, 1000))
            self.assertEqual(large.count("("), large.count(")"), name)
            self.assertNotIn("?", large, name)
            self.assertGreater(len(large), len(small), name)


class Answers(unittest.TestCase):
    def read(self, reader, text):
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "answer")
            path.write_text(text)
            return Hierarchy(reader(path))

    def test_syntax_and_choice_of_representative_do_not_matter(self):
        ours = self.read(answers.read_functional, "EquivalentClasses(<A> <B>)\nSubClassOf(<C> <A>)\n"
                                                  "SubClassOf(<A> owl:Thing)\nEquivalentClasses(<D> owl:Nothing)\n")
        theirs = self.read(answers.read_owl_xml, f"""<Ontology xmlns="{answers.OWL}">
            <EquivalentClasses><Class IRI="B"/><Class IRI="A"/></EquivalentClasses>
            <EquivalentClasses><Class IRI="{NOTHING}"/><Class IRI="D"/></EquivalentClasses>
            <SubClassOf><Class IRI="C"/><Class IRI="B"/></SubClassOf>
            <SubClassOf><Class IRI="D"/><Class IRI="C"/></SubClassOf></Ontology>""")
        self.assertEqual(ours.classes(), theirs.classes())
        self.assertEqual(sorted(ours.classes()), ["B", "C", "D"])

    def test_a_subsumption_is_not_an_equivalence(self):
        below, same = (Hierarchy([(kind, ["B", "A"])]).classes() for kind in ("SubClassOf", "EquivalentClasses"))
        self.assertEqual((differences(below, same), differences(below, {})), (["B"], ["B"]))

    def test_direct_types_agree_with_all_types(self):
        direct = Hierarchy([("SubClassOf", ["A", "B"]), ("EquivalentClasses", ["B", "C"]),
                            ("ClassAssertion", ["A", "i"]), ("ClassAssertion", [THING, "j"])]).types()
        every = [("ClassAssertion", [name, "i"]) for name in ("A", "B", THING, "C")]
        self.assertEqual(differences(direct, Hierarchy(every).types()), [])
        self.assertEqual(differences(direct, Hierarchy(every[:-1]).types()), ["i"])

    def test_inconsistency_has_one_form(self):
        self.assertEqual(Hierarchy([("EquivalentClasses", [THING, "A", NOTHING])]).classes(), answers.INCONSISTENT)


class Scripted:
    def __init__(self, name, times, answer):
        self.name, self.times, self.answer = name, iter(times), answer

    def run(self, _):
        if (seconds := next(self.times)) is None:
            raise TimedOut
        return Sample(seconds, 10, lambda: self.answer)


class Reports(unittest.TestCase):
    def test_only_agreeing_answers_get_a_ratio(self):
        answer = {"A": frozenset("B")}
        systems = [Scripted("Pincer", [9, 1, 2], answer), Scripted("Konclude", [40], answer),
                   Scripted("ELK", [1, 1, 1], {}), Scripted("HermiT", [None], answer)]
        with contextlib.redirect_stderr(io.StringIO()):
            comparison = Comparison("Title", {"a|<b": measure(systems, Path("a"), False, 3, 60)})
        row = r"| a\|\<b | 2.00 | 10 | 40.0 | 10 | 20.0× | 1.00 | 10 | differs on 1 | over 60 s |  |  |"
        self.assertIn(row, report.comparison_table(comparison))
        self.assertIn("a|<b", list(ElementTree.fromstring(report.chart([comparison])).itertext()))

    def test_a_process_is_stopped_at_the_limit(self):
        self.assertTrue(process.run(["sleep", "60"], 0.1).timed_out)
        done = process.run(["sh", "-c", "echo why >&2; exit 3"], 60)
        self.assertEqual((done.timed_out, done.complaint()), (False, "exit status 3: why"))
