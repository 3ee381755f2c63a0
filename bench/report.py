"""Markdown tables and the chart."""

import math
import os
import platform
import re
from collections.abc import Iterable
from pathlib import Path
from statistics import geometric_mean
from xml.sax.saxutils import escape

from .measure import Comparison, Result

COLOURS = {"Pincer": "#d55e00", "Konclude": "#0072b2", "ELK": "#009e73", "HermiT": "#8c8c8c"}
WIDTH, LEFT, RIGHT, BAR = 760, 170, 130, 13


def figure(value: float) -> str:
    """Three significant digits, or all of the whole part."""
    return f"{value:,.{max(0, 2 - math.floor(math.log10(value)))}f}" if value > 0 else "0"


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    def line(cells: list[str]) -> str:
        return "| " + " | ".join(re.sub(r"([\\|<*`\[])", r"\\\1", " ".join(cell.split())) for cell in cells) + " |\n"

    return line(header) + "|---|" + "--:|" * (len(header) - 1) + "\n" + "".join(map(line, rows))


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    processor = model[1] if model else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GB, {platform.system()}.\n"


def cost(result: Result) -> list[str]:
    return [result.failure, ""] if result.failure else [figure(result.seconds), f"{result.megabytes:,.0f}"]


def is_comparable(ours: Result, theirs: Result) -> bool:
    return not (ours.failure or theirs.failure or theirs.differences)


def comparison_table(comparison: Comparison) -> str:
    pincer, *peers = comparison.names
    header = ["Ontology", f"{pincer} s", "MB", *(title for peer in peers for title in (f"{peer} s", "MB", "Ratio"))]
    rows = []
    for ontology, results in comparison.rows.items():
        ours = results[pincer]
        rows.append([ontology, *cost(ours)])
        for theirs in (results[peer] for peer in peers):
            ratio = f"{figure(theirs.seconds / ours.seconds)}×" if is_comparable(ours, theirs) else ""
            rows[-1] += [*cost(theirs), f"differs on {theirs.differences:,}" if theirs.differences else ratio]
    text = f"### {comparison.title}\n\n{table(header, rows)}\n"
    for peer in peers:
        pairs = [(row[pincer], row[peer]) for row in comparison.rows.values() if is_comparable(row[pincer], row[peer])]
        if pairs:
            times = [theirs.seconds / ours.seconds for ours, theirs in pairs]
            memory = geometric_mean(theirs.megabytes / ours.megabytes for ours, theirs in pairs)
            text += (f"- {peer} gives the same answer on {len(pairs)} of {len(rows)}. There it takes "
                     f"{figure(geometric_mean(times))} times as long (geometric mean; {figure(min(times))} at least) "
                     f"and {figure(memory)} times the memory.\n")
    return text


def chart(comparisons: list[Comparison]) -> str:
    """A panel for each comparison. Each ontology has its own linear scale, so that lengths show ratios."""
    parts, top = [], 10
    for comparison in comparisons:
        parts.append(_text(10, top + 16, f"{comparison.title}: seconds, shorter is better", 'font-weight="bold"'))
        top += 30
        for ontology, results in comparison.rows.items():
            parts.append(_text(10, top + BAR * len(results) / 2 + 4, ontology[:18]))
            longest = max((result.seconds for result in results.values() if not result.failure), default=1)
            for name, result in results.items():
                length = 0 if result.failure else max(1, (WIDTH - LEFT - RIGHT) * result.seconds / longest)
                note = result.failure or figure(result.seconds) + (", differs" if result.differences else "")
                parts.append(f'<rect x="{LEFT}" y="{top}" width="{length:.1f}" height="{BAR - 2}" '
                             f'fill="{COLOURS[name]}"/>')
                parts.append(_text(LEFT + length + 5, top + BAR - 3, f"{name} {note}", 'font-size="11"'))
                top += BAR
            top += 9
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{top}" viewBox="0 0 {WIDTH} {top}" '
            'font-family="sans-serif" font-size="13" fill="#222" role="img">\n<title>Reasoning times</title>\n'
            f'<rect width="{WIDTH}" height="{top}" fill="white"/>\n' + "\n".join(parts) + "\n</svg>\n")


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(text)}</text>'
