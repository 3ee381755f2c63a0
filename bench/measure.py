"""Runs reasoners in turn on one ontology, and holds their answers against the first one's."""

import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from .answers import Answer, differences
from .systems import Failed, System, Task, TimedOut

# A run longer than this many seconds is steady enough, and is not repeated.
LONG_RUN = 20


@dataclass
class Result:
    times: list[float] = field(default_factory=list)
    peaks: list[float] = field(default_factory=list)
    # Why there is no answer, if there is none.
    failure: str = ""
    # On how many classes or individuals the answer differs from Pincer's.
    differences: int = 0

    @property
    def seconds(self) -> float:
        return median(self.times)

    @property
    def megabytes(self) -> float:
        return median(self.peaks)


@dataclass(frozen=True)
class Comparison:
    title: str
    # By ontology and then by reasoner, Pincer first.
    rows: dict[str, dict[str, Result]]

    @property
    def names(self) -> list[str]:
        return list(next(iter(self.rows.values())))


def measure(systems: list[System], ontology: Path, realize: bool, repetitions: int,
            timeout: float) -> dict[str, Result]:
    """Rounds alternate between the reasoners, so that a slow spell of the machine falls on all of them."""
    results = {system.name: Result() for system in systems}
    reference: Answer | None = None
    for repetition in range(repetitions):
        for system in systems:
            result = results[system.name]
            if result.failure or any(seconds > LONG_RUN for seconds in result.times):
                continue
            with tempfile.TemporaryDirectory() as scratch:
                try:
                    sample = system.run(Task(ontology, realize, timeout, Path(scratch, "answer")))
                except (TimedOut, Failed) as error:
                    result.failure = f"over {timeout:g} s" if isinstance(error, TimedOut) else "failed"
                    print(f"{ontology.stem}: {system.name}: {result.failure} {error}", file=sys.stderr)
                    continue
                result.times.append(sample.seconds)
                result.peaks.append(sample.megabytes)
                print(f"{ontology.stem}: {system.name}: {sample.seconds:.3f} s", file=sys.stderr)
                if repetition > 0 or len(systems) == 1:
                    continue
                if system is systems[0]:
                    reference = sample.answer()
                elif reference is not None and (names := differences(reference, sample.answer())):
                    result.differences = len(names)
                    print(f"{ontology.stem}: {system.name} differs on {len(names)}: {names[0]} ...", file=sys.stderr)
    return results
