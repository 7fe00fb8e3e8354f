"""FID-Net on NumPy arrays, through ctypes.

usage: fidnet.py LIBFIDNET IN.ft1 NUSLIST GRID OUT.ft1

With nmrglue, `dic, rows = ng.pipe.read("in.ft1")` gives the same rows that main() reads here.
"""
import ctypes
import sys
import warnings

import numpy as np
from numpy.typing import NDArray

Fids = NDArray[np.complex64]


class FidNet:
    """A loaded model, for use in a `with` block. FIDs are the rows of a complex array."""

    def __init__(self, library: str, task: str = "nus", device: str = "auto") -> None:
        self._c = ctypes.CDLL(library)
        self._c.fidnet_last_error.restype = self._c.fidnet_last_warnings.restype = ctypes.c_char_p
        self._model = ctypes.c_void_p()
        self._check(self._c.fidnet_open(task.encode(), None, device.encode(), 0, ctypes.byref(self._model)))

    def __enter__(self) -> "FidNet":
        return self

    def __exit__(self, *error: object) -> None:
        self._c.fidnet_close(self._model)

    def reconstruct(self, measured: Fids, schedule: NDArray[np.int32], grid: int) -> Fids:
        """From [FID, schedule entry] to [FID, grid point]."""
        fids, points = np.ascontiguousarray(measured, np.complex64), np.ascontiguousarray(schedule, np.int32)
        if fids.ndim != 2 or points.shape != fids.shape[1:]:
            raise ValueError(f"FIDs of shape {fids.shape} do not fit a schedule of shape {points.shape}.")
        full: Fids = np.empty((len(fids), grid), np.complex64)
        self._check(self._c.fidnet_reconstruct(self._model, fids.ctypes, len(fids), points.ctypes, len(points), int(grid), full.ctypes))
        return full

    def decouple(self, coupled: Fids, sweep_width: float) -> Fids:
        """From [FID, point] to the same. The sweep width is in Hz."""
        fids = np.ascontiguousarray(coupled, np.complex64)
        count, points = fids.shape
        singlets: Fids = np.empty_like(fids)
        self._check(self._c.fidnet_decouple(self._model, fids.ctypes, count, points, ctypes.c_double(sweep_width), singlets.ctypes))
        return singlets

    def _check(self, status: int) -> None:
        if status != 0:
            raise (ValueError if status == 2 else RuntimeError)(self._c.fidnet_last_error().decode())
        for line in self._c.fidnet_last_warnings().decode().splitlines():
            warnings.warn(line, stacklevel=3)


def main(library: str, infile: str, nuslist: str, grid: str, outfile: str) -> None:
    size, specnum, f1_tdsize, f1_apod = 99, 219, 387, 428
    header, values = np.split(np.fromfile(infile, np.float32), [512])
    rows = values.reshape(-1, int(header[size]))
    with FidNet(library) as model:
        full = model.reconstruct((rows[0::2] + 1j * rows[1::2]).T, np.loadtxt(nuslist, np.int32), int(grid))
    header[[specnum, f1_tdsize, f1_apod]] = int(grid)
    with open(outfile, "xb") as out:
        out.write(header.tobytes() + np.stack([full.T.real, full.T.imag], axis=1).tobytes())


if __name__ == "__main__":
    if len(sys.argv) != 6:
        sys.exit(__doc__)
    main(*sys.argv[1:])
