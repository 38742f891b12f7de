"""Time the library beside R's survreg and surpyval, on the same data in one run.

All times are processor times, so that other work on the machine disturbs them less.
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from contextlib import nullcontext, suppress
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
import surpyval
from truths import CASTILLO, THREE, Truth, bent, normal

import concrete_fatigue as cf
from concrete_fatigue._inference.life_curve import life_curve
from concrete_fatigue._inference.selection import Fits
from concrete_fatigue._models.curves.bent import Bent
from concrete_fatigue._models.curves.line import PowerLine
from concrete_fatigue._models.families import LOGNORMAL
from concrete_fatigue._models.regression import Regression

DRAWS, REFITS = 10_000, 2_000
LEVELS = [0.9, 0.8, 0.7]


def simulated(stress: list[float], per_level: int, runouts: float) -> pd.DataFrame:
    levels = np.repeat(stress, per_level)
    lives = np.exp(38 - 35 * levels) * np.random.default_rng(1).weibull(1.5, levels.size)
    stop = np.quantile(lives, 1 - runouts)
    return pd.DataFrame({"stress": levels, "cycles": lives.clip(max=stop), "runout": lives > stop})


def seconds(work: Callable[[], object], calls: int = 1) -> float:
    return min(timeit.repeat(work, timer=time.process_time, number=calls, repeat=3)) / calls


def survreg(data: pd.DataFrame, formula: str, folder: Path) -> list[float]:
    """Seconds for one fit and for DRAWS refits, and the fitted sigma."""
    data.astype({"runout": int}).to_csv(folder / "data.csv", index=False)
    script = Path(__file__).with_name("survreg.R")
    command = ["Rscript", str(script), str(folder / "data.csv"), formula, str(DRAWS)]
    return [float(word) for word in subprocess.check_output(command, text=True).split()]


def show(task: str, ours: float, peer: str, theirs: float, target: int) -> None:
    print(f"| {task} | {ours * 1e3:.3g} ms | {peer} | {theirs / ours:.3g}× | {target}× |")


def compare(folder: Path) -> None:
    def against_surpyval(task: str, data: pd.DataFrame, calls: int, target: int) -> float:
        n, unbroken = data.cycles.to_numpy(), data.runout.to_numpy()
        censored = unbroken.astype(int)
        shapes = cf.fit_life(n, unbroken).shape, surpyval.Weibull.fit(n, censored).params[1]
        np.testing.assert_allclose(*shapes, rtol=1e-3)
        ours = seconds(lambda: cf.fit_life(n, unbroken), calls * 5)
        show(
            task,
            ours,
            "surpyval",
            seconds(lambda: surpyval.Weibull.fit(n, censored), calls),
            target,
        )
        return ours

    print("| task | time | peer | faster by | target |\n|---|---|---|---|---|")
    level, curve = simulated([0.8], 15, 0.2), simulated(LEVELS, 5, 0.2)
    ours = against_surpyval("one fit, n = 15", level, 40, 20)
    one_fit, loop, sigma = survreg(level, "1", folder)
    np.testing.assert_allclose(cf.fit_life(level.cycles, level.runout).sigma, sigma, rtol=1e-6)
    show("one fit, n = 15", ours, "survreg", one_fit, 1)
    ours = seconds(lambda: cf.fit_life(level.cycles, level.runout).lower_bound(0.05, draws=DRAWS))
    show("bound, one level", ours, "survreg loop", loop, 200)
    columns = curve.stress, curve.cycles, curve.runout
    ours = seconds(lambda: cf.fit_curve(*columns).lower_bound(0.05, 0.7, draws=DRAWS))
    show("bound, curve", ours, "survreg loop", survreg(curve, "stress", folder)[1], 100)
    against_surpyval("one fit, n = 1,000,000", simulated([0.8], 10**6, 0.2), 1, 10)


def compare_bent(folder: Path) -> None:
    """The bent curve's bound across the tested range, and the refits that its checks take."""
    truth, rng = Truth("", bent(normal, *CASTILLO), THREE, 5, stop=2e5), np.random.default_rng(1)
    stress, cycles, runout = truth.test(rng)
    repeats = np.exp([truth.lives(stress, rng).clip(max=50) for _ in range(REFITS)]).T
    log_lives, failed = np.log(cycles)[:, None], ~runout[:, None]

    def model(shape: type[Bent | PowerLine] = Bent) -> Regression:
        levels, failures = np.unique(stress[~runout], return_counts=True)
        return Regression(
            shape(levels, failures.astype(float)), LOGNORMAL, stress, log_lives.mean()
        )

    def bound() -> float:
        curve, line = (
            Fits(each, log_lives, failed, *each.fit(log_lives, failed))
            for each in (model(), model(PowerLine))
        )
        return float(life_curve(curve, line, 0.05, np.array([0.95])).logs[0, 0])

    def refit() -> object:
        return model().fit(np.log(repeats.clip(max=cycles.max())), repeats <= cycles.max())

    data = pd.DataFrame({"stress": stress, "cycles": cycles, "runout": runout.astype(int)})
    data.to_csv(folder / "data.csv", index=False)
    np.savetxt(folder / "repeats.csv", repeats, delimiter=",")
    here = Path(__file__).parent
    scripts = here / "bent.R", here.parent / "tests/references/likelihood.R"
    command = ["Rscript", *map(str, [*scripts, folder / "data.csv", folder / "repeats.csv"])]
    bound_in_r, refits_in_r, lowest = map(float, subprocess.check_output(command).split())
    np.testing.assert_allclose(bound(), lowest, atol=2e-3)
    show("bound, bent curve", seconds(bound, 5), "nlminb loop", bound_in_r, 100)
    show(f"{REFITS:,} refits, bent curve", seconds(refit), "nlminb loop", refits_in_r, 100)


def pasted_tables() -> None:
    """Tables with short rows, whose gaps have to be found, beside the same cells as CSV."""
    rng = np.random.default_rng(1)

    def level(i: int, count: int) -> list[object]:
        lives = rng.lognormal(8 + i / 10, 1, count).astype(int) + 1000
        return [f"{0.9 - i / 200:.3f}", *lives]

    def long(count: int) -> list[list[object]]:
        rows = [[f"B{i}", *level(i % 3, 1), 28, 41.5][: 5 - i % 2] for i in range(count)]
        return [["Specimen", "Stress level", "Cycles to failure", "Age", "Strength"], *rows]

    def wide(count: int) -> list[list[object]]:
        rows = [level(i, count - i * count // 20) for i in range(10)]
        return [["Stress level", "Fatigue life", *[""] * (count - 1)], *rows]

    def read(rows: list[list[object]], separator: str) -> float:
        content = "\n".join(separator.join(map(str, row)).strip() for row in rows).encode()

        def work() -> None:
            with suppress(cf.ReadingError) if len(rows[1]) > 1000 else nullcontext():
                cf.read_specimens(content)

        return seconds(work)

    print("\n| pasted table | time | times that of the same table as CSV |\n|---|---|---|")
    for name, rows in [
        ("5,000 rows", long(5000)),
        ("10,000 rows", long(10_000)),
        ("450 columns", wide(450)),
        ("900 columns", wide(900)),
        ("1,200 columns, which is refused", wide(1200)),
    ]:
        pasted = read(rows, " ")
        print(f"| {name} | {pasted:.2g} s | {pasted / read(rows, ','):.1f}× |")


def whole_run(*arguments: str | Path) -> tuple[float, float]:
    """The seconds and the megabytes that one run of the command takes."""
    # The child measures itself: a parent's figure would include the parent's own peak.
    script = (
        "import sys, time; from concrete_fatigue._cli import main; assert main() == 0; "
        "peak = next(x for x in open('/proc/self/status') if 'VmHWM' in x).split()[1]; "
        "print(time.process_time(), peak, file=sys.stderr)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, check=True
    )
    elapsed, kilobytes = map(float, done.stderr.split()[-2:])
    return elapsed, kilobytes / 1024


def whole_runs(folder: Path) -> None:
    def run(task: str, target: str, *arguments: str | Path) -> None:
        elapsed, megabytes = whole_run("analyse", *arguments)
        print(f"| {task} | {elapsed:.1f} s | {megabytes:.0f} MB | {target} |")

    print("\n| task | time | peak memory | target |\n|---|---|---|---|")
    run("summary of the example", "3 s", cf.example_file())
    for n, target in [(120, "6 s, 400 MB"), (9_999, "20 s")]:
        simulated(LEVELS, n // 3, 0.15).to_csv(folder / "tests.csv", index=False)
        run(f"report, {n:,} specimens", target, folder / "tests.csv", "--out", folder / f"out{n}")


def papers_tables(folder: Path) -> None:
    """`literature --out` beside `analyse --out`, on three mixes at three levels."""
    print("\n| specimens | `literature --out` | times that of `analyse --out` |\n|---|---|---|")
    for per_level in (8, 110, 1100):
        mix = simulated(LEVELS, per_level, 0.05)
        mixes = pd.concat(
            mix.assign(mix=f"M{i}", cycles=(i * mix.cycles).round()) for i in (1, 2, 3)
        )
        mixes.to_csv(path := folder / "mixes.csv", index=False)
        ours, peer = (
            whole_run(command, path, "--group", "mix", "--out", folder / "mixes")[0]
            for command in ("literature", "analyse")
        )
        print(f"| {len(mixes):,} | {ours:.1f} s | {ours / peer:.2f}× |")


if __name__ == "__main__":
    if not shutil.which("Rscript"):
        sys.exit("The benchmark needs Rscript with the survival package (Debian: r-cran-survival).")
    print(f"{os.cpu_count()} cores, {platform.machine()}, surpyval {version('surpyval')}\n")
    with tempfile.TemporaryDirectory() as scratch:
        compare(Path(scratch))
        compare_bent(Path(scratch))
        whole_runs(Path(scratch))
        papers_tables(Path(scratch))
    pasted_tables()
