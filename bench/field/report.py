"""The tables of the field benchmark."""

from collections import defaultdict

from bench.common.floor import FLOOR_RULE
from bench.common.runs import Run
from bench.common.tables import duration, geometric_mean, table
from bench.field import quality
from bench.field.duel import Duel

METHOD = f"""\
A ratio is the geometric mean of CP-SAT's time to a proof over Tercet's. A run that proves nothing
counts at the limit. {FLOOR_RULE} The second ratio leaves out the problems
that neither proved. A pair of counts is Tercet's, then CP-SAT's.
{quality.METHOD}"""
HEADING = (
    *("Family", "Problems", "Proved", "Ratio", "Ratio, if either proved"),
    *("Better schedule", "Tercet's most above the best known"),
)


def _ratio(duels: list[Duel]) -> str:
    return f"{geometric_mean(duel.ratio for duel in duels):.3g}" if duels else ""


def _summary_row(name: str, duels: list[Duel]) -> list[object]:
    proved = [sum(duel.sides[side].proved for duel in duels) for side in (0, 1)]
    better = [sum(duel.winner is duel.sides[side] for duel in duels) for side in (0, 1)]
    return [
        name,
        len(duels),
        f"{proved[0]} : {proved[1]}",
        _ratio(duels),
        _ratio([duel for duel in duels if duel.ours.proved or duel.theirs.proved]),
        f"{better[0]} : {better[1]}",
        f"{max(duel.excess for duel in duels):.4f}",
    ]


def _groups(duels: list[Duel]) -> list[tuple[str, list[Duel]]]:
    """A family is the first word of a name. A period and overruns get rows of their own."""
    families, kinds = defaultdict(list), defaultdict(list)
    for duel in duels:
        word = duel.case.path.stem.partition("-")[0]
        families[word if word.isalpha() else "other"].append(duel)
        text = duel.case.path.read_bytes()
        has_either = any(
            key + end in text for key in (b"period", b"overruns") for end in (b'":', b":")
        )
        kinds["With a period or overruns" if has_either else "With neither"].append(duel)
    return [*sorted(families.items()), *(kinds.items() if len(kinds) > 1 else ()), ("All", duels)]


def _summary(duels: list[Duel]) -> str:
    text = table(HEADING, (_summary_row(*group) for group in _groups(duels)))
    if costs := list(filter(quality.applies_to, duels)):
        text += "\n" + table(quality.HEADING, (quality.row(*group) for group in _groups(costs)))
    return text


def _listed(title: str, lines: list[str]) -> str:
    return f"\n## {title}\n\n" + "".join(f"- {line}\n" for line in lines or ["None"])


def summary(sets: dict[str, list[Duel]]) -> str:
    text = METHOD
    for name, duels in sets.items():
        if counted := [duel for duel in duels if duel.counts]:
            text += f"\n## {name}\n\n{_summary(counted)}"
    duels = [duel for each in sets.values() for duel in each]
    text += _listed("Contradictions", [line for duel in duels for line in duel.contradictions()])
    if failures := [line for duel in duels for line in duel.failures()]:
        text += _listed("Failed runs, of which CP-SAT's leave their problem out above", failures)
    if records := [line for duel in duels for line in duel.records()]:
        text += _listed("Better than the best known", records)
    return text


def _cells(duel: Duel, run: Run) -> list[str]:
    cells = [run.status, duration(run.seconds)]
    if run.objective is None:
        return [*cells, "", "", ""]
    shares = quality.above_best(duel, run), quality.relative_gap(run)
    percents = map(quality.percent, shares) if quality.applies_to(duel) else ("", "")
    return [*cells, f"{run.objective:.6f}", *percents]


def each_problem(sets: dict[str, list[Duel]]) -> str:
    rows = (
        [d.case.name, *_cells(d, d.ours), *_cells(d, d.theirs), _ratio([d] * d.counts)]
        for duels in sets.values()
        for d in duels
    )
    figures = ("Time", "g", "Above the best", "Gap")
    heading = ("Problem", "Tercet", *figures, "CP-SAT", *figures, "Ratio")
    return f"\n## Each problem\n\n{table(heading, rows)}"
