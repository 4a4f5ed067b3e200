"""The study command on a million rows by five columns, against a tenth of them."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

from benchmarks.rig.commands import Cost, run_command
from benchmarks.rig.figures import Figure

ROWS = 1_000_000
COLUMNS = ("a", "b", "c", "d", "e")
LEVELS = 20  # in each column, so that most rows are a cell of their own


def measure(scratch: Path) -> Iterator[Figure]:
    for name, write in (("flat file", _write_flat), ("registers", _write_registers)):
        small, large = (_study(write(scratch, rows)) for rows in (ROWS // 10, ROWS))
        yield Figure(f"{name}, {ROWS // 10} rows", small.cpu_seconds, "s of CPU")
        yield Figure(f"{name}, {ROWS} rows", large.cpu_seconds, "s of CPU")
        yield Figure("  against a tenth of them", large.cpu_seconds / small.cpu_seconds, "×", at_most=11)
        yield Figure("  memory", large.peak_megabytes, "MB", at_most=300)


def _study(files: list[Path]) -> Cost:
    cost = run_command("study", "auditor-liability", *files, "--json", *(f"--by={column}" for column in COLUMNS))
    assert cost.exit_code == 0, cost.output
    return cost


def _rows(count: int) -> Iterator[tuple[str, int, int]]:
    """Yield each row's levels, sum insured and payout. The first two columns are correlated."""
    random = Random(1)
    for _ in range(count):
        levels = [random.randrange(LEVELS) for _ in COLUMNS]
        if random.random() < 0.3:
            levels[1] = levels[0]
        has_claim = random.random() < 0.03 + 0.002 * levels[0]
        yield (
            ",".join(f"v{level}" for level in levels),
            random.randrange(1, 50) * 100_000,
            has_claim * random.randrange(1, 10**5),
        )


def _write_flat(scratch: Path, count: int) -> list[Path]:
    with (path := scratch / "flat.csv").open("w") as file:
        file.write(f"risk,exposure,sum_insured,premium,claims,payout,{','.join(COLUMNS)}\n")
        for number, (levels, insured, payout) in enumerate(_rows(count)):
            file.write(f"harm,0.{1 + number % 99:02},{insured},{insured // 400},{int(payout > 0)},{payout},{levels}\n")
    return [path]


def _write_registers(scratch: Path, count: int) -> list[Path]:
    paths = [scratch / "contracts.csv", scratch / "claims.csv"]
    with paths[0].open("w") as contracts, paths[1].open("w") as claims:
        contracts.write(f"contract,start,end,risk,sum_insured,premium,{','.join(COLUMNS)}\n")
        claims.write("contract,event_date,payout\n")
        for number, (levels, insured, payout) in enumerate(_rows(count)):
            contracts.write(f"N{number},2025-07-01,2026-06-30,harm,{insured},{insured // 200},{levels}\n")
            if payout:
                claims.write(f"N{number},2026-01-15,{payout}\n")
    return paths
