#!/usr/bin/python3
"""Scores `fidnet reconstruct --peaks` on real, fully sampled spectra that are thinned to 12.5% and 25%.

usage: score_peaks.py FIDNET REFERENCE [full] [small-molecules] [series]

REFERENCE is the folder of reference material, with data/ and tools/. Phases are given, so that signs can be compared.
"""
import csv
import importlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

DENSITIES = (0.125, 0.25)
SEEDS = (2, 3)


class Scorer:
    def __init__(self, fidnet: str, reference: str, folder: str) -> None:
        self.fidnet, self.data, self.folder = str(Path(fidnet).resolve()), Path(reference).resolve() / "data", Path(folder)
        sys.dont_write_bytecode = True
        sys.path.insert(0, str(self.data.parent / "tools"))
        self.nmr = importlib.import_module("nmr")
        self.between = importlib.import_module("scipy.ndimage").map_coordinates
        self.heights = importlib.import_module("score_heights")

    def call(self, command: str, entry: dict[str, Any]) -> None:
        phases = f"--p0 {entry['p0']} --p1 {entry['p1']} {'--alt' if entry['alternate'] else '--no-alt'}"
        done = subprocess.run([self.fidnet, *f"{command} {phases}".split()], cwd=self.folder, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(done.stderr)

    def finish(self, path: Path, entry: dict[str, Any]) -> NDArray[np.float32]:
        """The fully sampled spectrum, as [direct point, indirect point]."""
        self.nmr.write(self.folder / "full.ft1", *self.nmr.read(path))
        self.call("process --infile full.ft1 --outfile true.ft2", entry)
        words = np.fromfile(self.folder / "true.ft2", "<f4")
        return words[512:].reshape(-1, int(words[self.nmr.SIZE])).T

    def pick(self, paths: list[Path], entry: dict[str, Any], density: float, seed: int) -> list[dict[str, str]]:
        for number, path in enumerate(paths):
            header, fids = self.nmr.read(path)
            schedule = self.heights.thin(fids.shape[1], density, seed)
            self.nmr.write(self.folder / f"in{number}.ft1", header, fids[:, schedule])
        np.savetxt(self.folder / "nuslist", schedule, "%d")
        inputs = " ".join(f"in{number}.ft1" for number in range(len(paths)))
        self.call(f"reconstruct --infile {inputs} --sampling-schedule nuslist --max-points {fids.shape[1]} --no-plot --peaks peaks.csv", entry)
        with open(self.folder / "peaks.csv", encoding="utf-8") as file:
            return [row for row in csv.DictReader(file) if row["sure"] == "1"]

    def spectra(self, kind: str) -> None:
        counts: dict[float, list[list[int]]] = {density: [] for density in DENSITIES}
        for name, entry in json.loads((self.data / kind / "index.json").read_text()).items():
            path = self.data / kind / f"{name}.ft1"
            true = self.finish(path, entry)
            noise = self.heights.noise_of(true)
            for density in DENSITIES:
                wanted = np.argwhere(self.nmr.peaks(true, max(0.02 * abs(true).max(), 8 / np.sqrt(density) * noise)))
                for seed in SEEDS:
                    sure = self.pick([path], entry, density, seed)
                    points = columns(sure, "_point")
                    real = np.sign(columns(sure, "height")[:, 0]) * true[nearest(points)] > 3 * noise
                    found = (abs(wanted[:, None] - points[None]) <= 2).all(2).any(1)
                    error = columns(sure, "height")[:, 0] - self.between(true, points.T, order=5, mode="nearest")
                    inside = abs(error) < np.hypot(columns(sure, "bound")[:, 0], 1.96 * noise)
                    counts[density].append([real.sum(), len(real), found.sum(), len(found), inside.sum()])
                    print(f"{name:24} {density:5.1%}:", "real %d of %d, listed %d of %d, inside %d" % tuple(counts[density][-1]), flush=True)
        for density, rows in counts.items():
            total, shares = np.sum(rows, 0), np.mean([(a / b, c / d) for a, b, c, d, _ in rows], 0)
            print(f"== {kind} {density:.1%}: {total[0] / total[1]:.2%} of sure peaks are real, and {total[2] / total[3]:.1%} of the "
                  f"spectrum's are sure; as means over spectra, {shares[0]:.2%} and {shares[1]:.1%}. Inside: {total[4] / total[1]:.1%}")

    def series(self) -> None:
        """At the sure peaks over 5% of the tallest, against the fully sampled rates at the same places."""
        for name, entry in json.loads((self.data / "series/index.json").read_text()).items():
            paths, times = sorted((self.data / "series" / name).glob("plane*.ft1")), np.array(entry["values"], float)
            true = np.array([self.finish(path, entry) for path in paths if entry["decays"]])
            for density in DENSITIES if entry["decays"] else ():
                sure = [row for seed in SEEDS for row in self.pick(paths, entry, density, seed)]
                theirs = np.array([plane[nearest(columns(sure, "_point"))] for plane in true])
                kept = abs(theirs[0]) > 0.05 * abs(true[0]).max()
                ours, expected = (self.heights.rates(heights[:, kept], times) for heights in (columns(sure, "height").T, theirs))
                error = (ours - expected) / np.maximum(abs(expected), 0.2)
                print(f"== {name} {density:.1%}: rate bias {np.median(error):+.1%}, typical {np.median(abs(error)):.1%}, {kept.sum()} peaks")


def columns(rows: list[dict[str, str]], word: str) -> NDArray[np.float64]:
    return np.array([[float(cell) for name, cell in row.items() if word in name] for row in rows])


def nearest(points: NDArray[np.float64]) -> tuple[Any, ...]:
    return tuple(np.rint(points).astype(int).T)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    with tempfile.TemporaryDirectory() as scratch:
        scorer = Scorer(sys.argv[1], sys.argv[2], scratch)
        for case in sys.argv[3:] or ["full", "small-molecules", "series"]:
            if case == "series":
                scorer.series()
            else:
                scorer.spectra(case)
