"""Measures Pincer beside other reasoners. Tables go to standard output, and progress to standard error."""

import argparse
import sys
import tempfile
from pathlib import Path

from . import report
from .generate import GENERATORS, generate
from .hard import CASES
from .measure import Comparison, measure
from .systems import (BUILD, JVM_ALLOWANCE, ROOT, Failed, Jvm, KoncludeProcess, OwlApiReasoner, PincerProcess, System,
                      TimedOut)

PEERS = {"konclude": "Konclude", "elk": "ELK", "hermit": "HermiT"}
FULL_SIZES = {"snomed": 400_000, "abox": 1_000_000}


def ontologies(options: argparse.Namespace) -> list[Path]:
    found = {path.stem: path for path in sorted(options.folder.glob("*.ofn"))}
    missing = [name for name in options.names if name not in found]
    if missing or not found:
        sys.exit(f"error: {options.folder} has no {missing[0] if missing else '*'}.ofn")
    return [found[name] for name in options.names or found]


def compare(options: argparse.Namespace) -> bool:
    files = ontologies(options)
    groups: dict[str, list[System]] = {}
    if "konclude" in options.peers:
        groups["as a whole process"] = [PincerProcess(options.pincer), KoncludeProcess()]
    if in_java := [PEERS[peer] for peer in ("elk", "hermit") if peer in options.peers]:
        jvm = Jvm(options.jar, options.heap)
        groups["through the OWL API"] = [OwlApiReasoner(name, jvm, options.warm_ups) for name in ["Pincer", *in_java]]
    print(report.machine())
    comparisons = []
    for way, systems in groups.items():
        rows = {file.stem: measure(systems, file, options.realize, options.repetitions, options.timeout)
                for file in files}
        comparisons.append(Comparison(f"{'Realisation' if options.realize else 'Classification'} {way}", rows))
        print(report.comparison_table(comparisons[-1]), flush=True)
    options.chart.parent.mkdir(parents=True, exist_ok=True)
    options.chart.write_text(report.chart(comparisons), encoding="utf-8")
    # ELK is incomplete outside OWL 2 EL, so it may rightly differ.
    return not any(result.failure if name == "Pincer" else result.differences and name != "ELK"
                   for comparison in comparisons for row in comparison.rows.values() for name, result in row.items())


def write(options: argparse.Namespace) -> bool:
    print(generate(options.shape, options.size, options.seed, options.folder))
    return True


def scale(options: argparse.Namespace) -> bool:
    return grow({shape: getattr(options, shape) for shape in GENERATORS}, options)


def hard(options: argparse.Namespace) -> bool:
    return grow(dict.fromkeys(CASES, options.size), options)


def grow(sizes: dict[str, int], options: argparse.Namespace) -> bool:
    """Times each shape at its size, and at a tenth of that."""
    pincer, rows, is_complete = PincerProcess(options.pincer), [], True
    for shape, full in sizes.items():
        results = []
        for size in (full // 10, full):
            with tempfile.TemporaryDirectory() as scratch:
                file = generate(shape, size, options.seed, Path(scratch))
                realize = shape != "snomed"
                results.append(measure([pincer], file, realize, options.repetitions, options.timeout)["Pincer"])
            rows.append([file.stem, *report.cost(results[-1]), "", ""])
        small, large = results
        if small.failure or large.failure:
            is_complete = False
        else:
            ratios = large.seconds / small.seconds, large.megabytes / small.megabytes
            rows[-1][-2:] = [f"{report.figure(ratio)}×" for ratio in ratios]
    header = ["Input", "s", "MB", "Time ratio", "Memory ratio"]
    print(f"{report.machine()}\n### Ten times the input\n\n{report.table(header, rows)}")
    return is_complete


def interactive(options: argparse.Namespace) -> bool:
    files, jvm = ontologies(options), Jvm(options.jar, options.heap)

    def figures(arguments: list[object], timeout: float, *jvm_options: str) -> dict[str, str]:
        print(*arguments[:2], file=sys.stderr)
        try:
            lines = jvm.run(list(map(str, arguments)), timeout, jvm_options).out.splitlines()
        except (TimedOut, Failed) as error:
            print(f"error: {str(error) or 'timed out'}", file=sys.stderr)
            return {}
        return {name: value for name, tab, value in (line.partition("\t") for line in lines) if tab}

    patience = JVM_ALLOWANCE + 5 * options.samples * options.timeout
    settings = [options.samples, options.seed, options.timeout]
    columns = {file.stem: figures([options.program, file, *settings], patience) for file in files}
    measures = dict.fromkeys(name for column in columns.values() for name in column)
    rows = ([name, *(column.get(name, "failed") for column in columns.values())] for name in measures)
    print(f"{report.machine()}\n### Interactive use\n\n{report.table(['Measure', *columns], rows)}", flush=True)
    if not options.rounds:
        return all(columns.values())
    # The whole heap is resident from the start, so that any growth is the library's.
    rounds = figures(["Rounds", options.rounds], JVM_ALLOWANCE + options.rounds / 50,
                     "-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch")
    print(f"### Short-lived reasoners\n\n{report.table(['Measure', 'Value'], map(list, rounds.items()))}")
    return all([rounds, *columns.values()])


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="python3 -m bench", description=__doc__)
    files, process, java, timing, seed = (argparse.ArgumentParser(add_help=False) for _ in range(5))
    files.add_argument("folder", type=Path, help="holds NAME.ofn files, with their imports merged")
    files.add_argument("names", nargs="*", default=[], metavar="NAME", help="only these")
    process.add_argument("--pincer", type=Path, default=ROOT / "target/release/pincer", help="the program")
    process.add_argument("--repetitions", type=positive, default=3, help="runs of each reasoner")
    java.add_argument("--jar", type=Path, help="Pincer's jar, if not the newest in build/libs")
    java.add_argument("--heap", default="8g", help="the limit of each JVM")
    timing.add_argument("--timeout", type=positive, default=60, help="seconds for one run or question")
    seed.add_argument("--seed", type=int, default=1, help="for the random choices")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, summary: str, *parents: argparse.ArgumentParser) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, parents=list(parents),
                                   formatter_class=argparse.ArgumentDefaultsHelpFormatter)

    sub = command("compare", "time Pincer and its peers, and check that they agree", files, process, java, timing)
    sub.add_argument("--peers", nargs="+", choices=PEERS, default=list(PEERS), help="whom to run")
    sub.add_argument("--realize", action="store_true", help="also find each individual's types")
    sub.add_argument("--warm-ups", type=int, default=0, help="untimed runs in each JVM before the timed one")
    sub.add_argument("--chart", type=Path, default=BUILD / "chart.svg", help="where to draw the chart")
    sub.set_defaults(action=compare)

    sub = command("generate", "write FOLDER/SHAPE-SIZE.ofn", seed)
    sub.add_argument("shape", choices=[*GENERATORS, *CASES])
    sub.add_argument("size", type=positive, help="classes for snomed, assertions for abox, members for the others")
    sub.add_argument("folder", type=Path)
    sub.set_defaults(action=write)

    sub = command("scale", "time Pincer on generated inputs, and on a tenth of each", process, timing, seed)
    for shape, size in FULL_SIZES.items():
        sub.add_argument(f"--{shape}", type=positive, default=size, metavar="SIZE", help="the larger size")
    sub.set_defaults(action=scale)

    sub = command("hard", "time Pincer on generated hard cases, and on a tenth of each", process, timing, seed)
    sub.add_argument("--size", type=positive, default=100_000, help="the larger size")
    sub.set_defaults(action=hard)

    sub = command("clicks", "time what Protégé asks: its start, clicks, queries and edits", files, java, timing, seed)
    sub.add_argument("--samples", type=positive, default=9, help="of each measure")
    sub.set_defaults(action=interactive, program="Clicks", rounds=0)

    sub = command("interactive", "time queries, edits, interrupts and explanations", files, java, timing, seed)
    sub.add_argument("--samples", type=positive, default=21, help="of each measure")
    sub.add_argument("--rounds", type=positive, default=100_000, help="short-lived reasoners to create")
    sub.set_defaults(action=interactive, program="Interactive")
    return top


if __name__ == "__main__":
    chosen = parser().parse_args()
    sys.exit(0 if chosen.action(chosen) else 1)
