"""Holds the lists of thinned spectra against the fully sampled ones. Phases are given, so that signs can be compared."""
from typing import Any

import numpy as np

from . import spectra as measures
from .bench import DENSITIES, Bench, Sample, show
from .pipe import Array, Plane

SEEDS = (2, 3)


def sure_peaks(bench: Bench, sample: Sample, density: float, seed: int, flags: str = "") -> list[dict[str, str]]:
    bench.reconstruct([Plane.read(path) for path in sample.planes], density, seed, f"--peaks peaks.csv {sample.phases} {flags}")
    return [row for row in bench.table("peaks.csv") if row["sure"] == "1"]


def columns(rows: list[dict[str, str]], word: str) -> Array:
    return np.array([[float(cell) for name, cell in row.items() if word in name] for row in rows])


def nearest(points: Array) -> tuple[Any, ...]:
    return tuple(np.rint(points).astype(int).T)


def between(spectrum: Array, points: Array) -> Array:
    """The heights at fractional places, by Lanczos interpolation over 16 points each way."""
    away = [points[:, axis, None] - np.arange(size) for axis, size in enumerate(spectrum.shape)]
    direct, indirect = (np.sinc(each) * np.sinc(each / 16) * (abs(each) < 16) for each in away)
    heights: Array = ((direct @ spectrum) * indirect).sum(1)
    return heights


def spectra(bench: Bench) -> None:
    show("spectra", "density", "sure peaks that are real", "peaks that are sure: mean", "pooled", "inside their bounds", "in the three worst spectra")
    for kind in ("full", "small-molecules"):
        counts: dict[float, list[list[int]]] = {density: [] for density in DENSITIES}
        for sample in bench.samples(kind):
            true = bench.finish(Plane.read(sample.planes[0]), sample)
            noise = measures.noise(true)
            for density, rows in counts.items():
                wanted = np.argwhere(measures.peaks(true, share=0.02, times_noise=8 / np.sqrt(density / 100)))
                for seed in SEEDS:
                    sure = sure_peaks(bench, sample, density, seed, "--lines")
                    points = columns(sure, "_point")
                    heights = columns(sure, "height")[:, 0]
                    real = np.sign(heights) * true[nearest(points)] > 3 * noise
                    found = (abs(wanted[:, None] - points[None]) <= 2).all(2).any(1)
                    # A height is free of its neighbours, so the full spectrum's own value judges only those that have none.
                    lone = np.array([row["overlap"] == "0" for row in sure])
                    inside = lone & (abs(heights - between(true, points)) < np.hypot(columns(sure, "bound")[:, 0], 1.96 * noise))
                    rows.append([real.sum(), inside.sum(), lone.sum(), len(sure), found.sum(), len(found)])
        for density, rows in counts.items():
            real, inside, alone, listed, found, due = np.transpose(rows)
            each = inside.reshape(-1, len(SEEDS)).sum(1) / alone.reshape(-1, len(SEEDS)).sum(1)
            show(kind, density, real.sum() / listed.sum(), np.mean(found / due), found.sum() / due.sum(), inside.sum() / alone.sum(),
                 " ".join(f"{share:.2f}" for share in np.sort(each)[:3]))


def fitted_rates(heights: Array, delays: list[float]) -> Array:
    """For each row of heights, the rate of the best exponential, in units of one over the longest delay."""
    rates = np.arange(-2, 12, 0.001)
    decays = np.exp(-np.outer(np.divide(delays, max(delays)), rates))
    best: Array = rates[abs(heights @ (decays / np.linalg.norm(decays, axis=0))).argmax(1)]
    return best


def rates(bench: Bench) -> None:
    """At the sure peaks over 5% of the tallest. A rate under 0.2 counts as that, so that no error is divided by zero."""
    show("series", "density", "bias", "typical", "peaks")
    for sample in (sample for sample in bench.samples("series") if sample.delays):
        true = np.stack([bench.finish(Plane.read(path), sample) for path in sample.planes], axis=-1)
        for density in DENSITIES:
            fit = f"--fit decay --delays {','.join(map(str, sample.delays))}"
            sure = [row for seed in SEEDS for row in sure_peaks(bench, sample, density, seed, fit)]
            whole = true[nearest(columns(sure, "_point"))]
            tall = abs(whole[:, 0]) > 0.05 * abs(true[..., 0]).max()
            expected = fitted_rates(whole[tall], sample.delays)
            found = np.array([float(row["rate"]) for row in sure]) * max(sample.delays)
            error = (found[tall] - expected) / np.maximum(abs(expected), 0.2)
            show(sample.name, density, np.median(error), np.median(abs(error)), tall.sum())
