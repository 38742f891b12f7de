"""Time the library beside R's survreg and surpyval, on the same data in one run."""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
import surpyval

import concrete_fatigue as cf

DRAWS = 10_000
LEVELS = [0.9, 0.8, 0.7]


def simulated(stress: list[float], per_level: int, runouts: float) -> pd.DataFrame:
    levels = np.repeat(stress, per_level)
    lives = np.exp(38 - 35 * levels) * np.random.default_rng(1).weibull(1.5, levels.size)
    stop = np.quantile(lives, 1 - runouts)
    return pd.DataFrame({"stress": levels, "cycles": lives.clip(max=stop), "runout": lives > stop})


def seconds(work: Callable[[], object], calls: int = 1) -> float:
    return min(timeit.repeat(work, number=calls, repeat=3)) / calls


def survreg(data: pd.DataFrame, formula: str, folder: Path) -> list[float]:
    """Seconds for one fit and for DRAWS refits, and the fitted sigma."""
    data.astype({"runout": int}).to_csv(folder / "data.csv", index=False)
    script = Path(__file__).with_name("survreg.R")
    command = ["Rscript", str(script), str(folder / "data.csv"), formula, str(DRAWS)]
    return [float(word) for word in subprocess.check_output(command, text=True).split()]


def compare(folder: Path) -> None:
    def show(task: str, ours: float, peer: str, theirs: float, target: int) -> None:
        print(f"| {task} | {ours * 1e3:.3g} ms | {peer} | {theirs / ours:.3g}× | {target}× |")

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


def whole_reports(folder: Path) -> None:
    print("\n| specimens | whole report | peak memory |\n|---|---|---|")
    # The child measures itself: a parent's figure would include the parent's own peak.
    run = (
        "import sys; from concrete_fatigue._cli import main; assert main() == 0; "
        "print(*(x for x in open('/proc/self/status') if 'VmHWM' in x), file=sys.stderr)"
    )
    for n in (120, 1_200, 9_999):
        simulated(LEVELS, n // 3, 0.15).to_csv(folder / "tests.csv", index=False)
        arguments = ["analyse", str(folder / "tests.csv"), "--out", str(folder / "report")]
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-c", run, *arguments], capture_output=True, check=True
        )
        elapsed, kilobytes = time.perf_counter() - start, int(done.stderr.split()[-2])
        print(f"| {n:,} | {elapsed:.1f} s | {kilobytes / 1024:.0f} MB |")


if __name__ == "__main__":
    if not shutil.which("Rscript"):
        sys.exit("The benchmark needs Rscript with the survival package (Debian: r-cran-survival).")
    print(f"{os.cpu_count()} cores, {platform.machine()}, surpyval {version('surpyval')}\n")
    with tempfile.TemporaryDirectory() as scratch:
        compare(Path(scratch))
        whole_reports(Path(scratch))
