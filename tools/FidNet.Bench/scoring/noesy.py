"""A crowded slab of a simulated NOESY. Its signals are made here, and not by the simulator that the models train on."""
from functools import reduce

import numpy as np

from . import pipe, spectra
from .bench import Bench, show
from .pipe import Array

# Of heights, in units of the fully sampled experiment's noise.
BANDS = [(16, 32), (32, 64), (64, 256)]
CROSS_PEAKS = 14
FALSE_SHARE = 0.05


def finish(values: Array) -> Array:
    """Transforms every axis but the last, which is the direct one."""
    for axis in range(values.ndim - 1):
        rows = values.swapaxes(axis, -1)
        values = spectra.transform(rows[..., ::2] + 1j * rows[..., 1::2]).swapaxes(axis, -1)
    return values


class Slab:
    """Each amide has a diagonal peak, and cross peaks of 0.5 to 20% of it. The grid is Y, Z and A, with 15N last."""

    def __init__(self, grid: tuple[int, ...], columns: int, amides: int, seed: int, is_ideal: bool = True) -> None:
        self.grid = grid
        self.is_ideal = is_ideal
        self.rng = np.random.default_rng(seed)
        strips = np.array([self.strip() for _ in range(amides)], "f4")
        widths_away = (np.arange(columns) - self.rng.uniform(0, columns, (amides, 1))) / self.rng.uniform(4, 7, (amides, 1))
        shapes = (np.exp(-4 * np.log(2) * widths_away**2) + 1 / (1 + 4 * widths_away**2)).astype("f4")
        self.signal = np.tensordot(strips, shapes, (0, 0))
        self.truth = finish(self.signal)

        # A window and a zero fill make the noise of neighbouring direct points alike.
        white = self.rng.standard_normal(self.signal.shape, "f4")
        self.noise = reduce(lambda noise, _: noise + np.roll(noise, 1, -1), range(4), white)
        self.noise /= finish(self.noise).std()
        self.diagonal = self.truth.max() / 2

    def wave(self, axis: int, low: float, high: float) -> Array:
        """Cosines and sines in turn, at a frequency between two shares of the sweep width."""
        times = np.arange(self.grid[axis])
        rate = 2j * np.pi * self.rng.uniform(low, high) - self.rng.uniform(0.3, 1.3) / len(times)
        wave = np.exp(rate * times)
        if not self.is_ideal:
            # An unresolved coupling, a Gaussian part, and a phase error of a few degrees.
            turns, gaussian = self.rng.uniform(0, [0.5, 0.8])
            share = times / len(times)
            wave *= np.cos(np.pi * turns * share) * np.exp(1j * np.radians(self.rng.normal(0, 2.5)) - gaussian * share**2)
        values: Array = wave.view(float)
        return values

    def strip(self) -> Array:
        def peak(low: float, high: float) -> Array:
            proton = self.wave(0, low, high)
            return proton if len(self.grid) == 2 else np.outer(self.wave(1, -0.4, 0.4), proton)

        # Amide protons lie at one end of Y, and most of their partners towards the other.
        shares = 0.005 * 40 ** self.rng.random(CROSS_PEAKS)
        partners = peak(0.25, 0.35) + sum(share * peak(-0.38, 0.38 if index % 3 == 0 else 0) for index, share in enumerate(shares))
        values: Array = self.rng.lognormal(0, 0.4) * np.multiply.outer(self.wave(-1, -0.3, 0.3), partners)
        return values

    def write(self, bench: Bench, diagonal_to_noise: float, density: float) -> str:
        """Writes it with zeros off a schedule, and returns the command that reconstructs it."""
        sizes = ",".join(map(str, self.grid))
        bench.call(f"schedule --max-points {sizes} --density {density} --outfile nuslist")
        measured = np.zeros(self.grid[::-1], bool)
        measured[tuple(np.loadtxt(bench.folder / "nuslist", int).T[::-1])] = True
        for axis in range(measured.ndim):
            measured = measured.repeat(2, axis)
        pipe.write_noesy(bench.folder / "in.ft", (self.signal + self.noise * np.float32(self.diagonal / diagonal_to_noise)) * measured[..., None])
        return f"reconstruct --infile in.ft --sampling-schedule nuslist --max-points {sizes} --outfile out.ft --no-plot"

    def tops(self, spectrum: Array) -> Array:
        marks: Array = spectrum == spectra.nearby_largest(spectrum, (1,) * len(self.grid) + (2,))
        return marks

    def picked(self, spectrum: Array, noise: float) -> int:
        """The true peaks among the most tops, from the tallest down, of which no more than 5% are false."""
        tops = self.tops(spectrum) & (spectrum > 0)
        is_true = spectra.nearby_largest(self.truth, (1,) * spectrum.ndim)[tops] > 3 * noise
        true = np.cumsum(is_true[spectrum[tops].argsort()[::-1]])
        return int(true[true >= (1 - FALSE_SHARE) * (1 + np.arange(len(true)))].max(initial=0))

    def score(self, bench: Bench, diagonal_to_noise: float, density: float, models: list[str]) -> None:
        noise = self.diagonal / diagonal_to_noise
        command = self.write(bench, diagonal_to_noise, density)

        # A uniform experiment of the same duration has fewer scans.
        limit = self.picked(self.truth + finish(self.noise) * np.float32(noise / np.sqrt(density / 100)), noise)
        tops = self.tops(self.truth)
        true = self.truth[tops] / noise
        for model in models:
            bench.call(f"{command} --model {model}")
            ours = finish(pipe.read_rows(bench.folder / "out.ft").reshape(self.signal.shape))
            kept = [float(np.median((ours[tops] / noise / true)[(true > low) & (true <= high)])) for low, high in BANDS]
            show(diagonal_to_noise, density, model, float(np.std(ours - self.truth) / noise), self.picked(ours, noise) / limit, *kept)


def heading() -> None:
    show("diagonal over the noise", "density", "method", "rmsd over the noise", "peaks", *(f"height at {low} to {high}" for low, high in BANDS))


def three_d(bench: Bench) -> None:
    heading()
    slab = Slab((128, 40), columns=64, amides=45, seed=1)
    for diagonal_to_noise, density in ((1000, 10), (1000, 4), (5000, 10), (50000, 10)):
        slab.score(bench, diagonal_to_noise, density, ["nus3d", "ist"])


def four_d(bench: Bench) -> None:
    heading()
    Slab((48, 32, 24), columns=32, amides=25, seed=1, is_ideal=False).score(bench, 2000, 2, ["nus4d", "pursuit", "ist"])
