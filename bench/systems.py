"""The reasoners, and how each is started."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from . import answers, process
from .answers import Answer, Hierarchy, Statement

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD = ROOT / "build" / "bench"

FACTORIES = {
    "Pincer": "org.pincer.PincerReasonerFactory",
    "ELK": "org.semanticweb.elk.owlapi.ElkReasonerFactory",
    "HermiT": "org.semanticweb.HermiT.ReasonerFactory",
}
# What a JVM may take, beyond the time limit, to parse the ontology and to write the answer.
JVM_ALLOWANCE = 300
# The exit status with which Classify.java gives up.
JVM_TIMED_OUT = 124


@dataclass(frozen=True)
class Task:
    ontology: Path
    realize: bool
    timeout: float
    # A file for the answer.
    output: Path

    def read(self, reader: Callable[[Path], Iterable[Statement]]) -> Answer:
        hierarchy = Hierarchy(reader(self.output))
        return hierarchy.types() if self.realize else hierarchy.classes()


@dataclass(frozen=True)
class Sample:
    seconds: float
    megabytes: float
    # Valid until the next run.
    answer: Callable[[], Answer]


class TimedOut(Exception):
    """The reasoner was still at work at the time limit."""


class Failed(Exception):
    """The reasoner ended without an answer."""


class System(Protocol):
    name: str

    def run(self, task: Task) -> Sample: ...


def _checked(done: process.Finished) -> process.Finished:
    if done.timed_out:
        raise TimedOut
    if done.status != 0:
        raise Failed(done.complaint())
    return done


class PincerProcess:
    name = "Pincer"

    def __init__(self, program: Path) -> None:
        self.program = process.require(str(program.resolve()), "run cargo build --release -p pincer-cli")

    def run(self, task: Task) -> Sample:
        verb = "realize" if task.realize else "classify"
        done = process.run([self.program, verb, str(task.ontology), "-o", str(task.output)], task.timeout)
        if done.status == 1 and "inconsistent" in done.err:
            return Sample(done.seconds, done.megabytes, lambda: answers.INCONSISTENT)
        return Sample(_checked(done).seconds, done.megabytes, lambda: task.read(answers.read_functional))


class KoncludeProcess:
    name = "Konclude"

    def __init__(self) -> None:
        self.program = process.require("Konclude", "install the package konclude, or leave it out with --peers")

    def run(self, task: Task) -> Sample:
        verb = "realization" if task.realize else "classification"
        command = [self.program, verb, "-w", "AUTO", "-i", str(task.ontology), "-o", str(task.output)]
        done = _checked(process.run(command, task.timeout))
        # Konclude's exit status is 0 whatever happens.
        if "is inconsistent" in done.out:
            return Sample(done.seconds, done.megabytes, lambda: answers.INCONSISTENT)
        errors = [line for line in done.out.splitlines() if line.startswith("{error}")]
        if errors or not task.output.exists():
            raise Failed(errors[0].partition(">> ")[2][:200] if errors else "it wrote no answer")
        return Sample(done.seconds, done.megabytes, lambda: task.read(answers.read_owl_xml))


class Jvm:
    """Fetches the peers and compiles the drivers."""

    def __init__(self, jar: Path | None, heap: str) -> None:
        built = [path for path in ROOT.glob("build/libs/pincer-*.jar")
                 if not path.stem.endswith(("-sources", "-javadoc"))]
        if jar is None and built:
            jar = max(built, key=os.path.getmtime)
        if jar is None or not jar.is_file():
            sys.exit(f"error: {jar or 'the jar'} is missing; run ./gradlew jar")
        self.heap = heap
        self.classpath = os.pathsep.join([str(BUILD / "classes"), str(jar), self._peers()])
        sources = sorted(map(str, HERE.glob("java/*.java")))
        javac = process.require("javac", "install a JDK")
        _prepare([javac, "-proc:none", "-cp", self.classpath, "-d", str(BUILD / "classes"), *sources])

    @staticmethod
    def _peers() -> str:
        pom, listing = HERE / "pom.xml", BUILD / "classpath"
        is_current = listing.exists() and listing.stat().st_mtime >= pom.stat().st_mtime
        if not (is_current and all(map(os.path.exists, listing.read_text().split(os.pathsep)))):
            (BUILD / "classes").mkdir(parents=True, exist_ok=True)
            listing.unlink(missing_ok=True)
            maven = process.require("mvn", "install Maven, which fetches the Java peers")
            _prepare([maven, "-q", "-B", "-f", str(pom), "dependency:build-classpath", f"-Dmdep.outputFile={listing}"])
        return listing.read_text().strip()

    def run(self, arguments: list[str], timeout: float, options: Iterable[str] = ()) -> process.Finished:
        done = process.run(["java", f"-Xmx{self.heap}", *options, "-cp", self.classpath, *arguments], timeout)
        if done.status == JVM_TIMED_OUT:
            raise TimedOut
        return _checked(done)


def _prepare(command: list[str]) -> None:
    if subprocess.run(command, stdout=sys.stderr, check=False).returncode != 0:
        sys.exit(f"error: {Path(command[0]).name} failed")


class OwlApiReasoner:
    def __init__(self, name: str, jvm: Jvm, warm_ups: int) -> None:
        self.name, self.jvm, self.warm_ups = name, jvm, warm_ups

    def run(self, task: Task) -> Sample:
        arguments = [FACTORIES[self.name], task.ontology, task.output, task.realize, task.timeout, self.warm_ups]
        # HermiT recurses deeply.
        done = self.jvm.run(["Classify", *map(str, arguments)], task.timeout * (1 + self.warm_ups) + JVM_ALLOWANCE,
                            ["-Xss64m"])
        return Sample(float(done.out.split()[-1]), done.megabytes, lambda: task.read(answers.read_functional))
