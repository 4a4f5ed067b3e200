"""What a benchmark reports, and how two things are timed against each other."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from statistics import median
from time import process_time


@dataclass(frozen=True)
class Figure:
    """A measured value, with its target if it has one."""

    name: str
    value: float
    unit: str = ""
    at_least: float | None = None
    at_most: float | None = None

    @property
    def is_missed(self) -> bool:
        too_low = self.at_least is not None and self.value < self.at_least
        return too_low or (self.at_most is not None and self.value > self.at_most)

    def __str__(self) -> str:
        whole = isinstance(self.value, int) or abs(self.value) >= 100
        number = f"{self.value:,.{0 if whole else 2}f}".replace(",", " ")
        bounds = (("at least", self.at_least), ("at most", self.at_most))
        target = " and ".join(f"{words} {bound:g}" for words, bound in bounds if bound is not None)
        verdict = f"{'MISSED' if self.is_missed else 'met'}: {target}" if target else ""
        return f"  {self.name:<62} {number:>11} {self.unit:<9} {verdict}".rstrip()


def time_in_turns(
    candidates: Mapping[str, Callable[[], object]], rounds: int, clock: Callable[[], float] = process_time
) -> dict[str, float]:
    """Return each candidate's median seconds, of CPU by default. Turns let a busy machine slow all alike."""
    seconds: dict[str, list[float]] = {name: [] for name in candidates}
    for _ in range(rounds):
        for name, candidate in candidates.items():
            start = clock()
            candidate()
            seconds[name].append(clock() - start)
    return {name: median(times) for name, times in seconds.items()}
