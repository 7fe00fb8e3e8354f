#!/usr/bin/python3
"""Times whole fidnet processes, and reads their peak memory. Linux only.

usage: whole_runs.py FIDNET REFERENCE [ist] [published] [decouplers] [scaling]

REFERENCE is the folder of reference material, with data/ and tools/nmr.py. The published and decouplers cases use the
graphs that `FidNet.Bench graphs` leaves in artifacts/bench.
"""
import importlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

GRAPHS = Path("artifacts/bench").resolve()


@dataclass
class Run:
    seconds: float
    loading: float
    mebibytes: float


class Bench:
    def __init__(self, fidnet: str, reference: str, folder: str) -> None:
        self.fidnet, self.data, self.folder = str(Path(fidnet).resolve()), Path(reference).resolve() / "data", Path(folder)
        sys.dont_write_bytecode = True
        sys.path.insert(0, str(self.data.parent / "tools"))
        self.nmr = importlib.import_module("nmr")
        self.hdac8 = f"reconstruct --infile {self.data}/nus/hdac8.ft1 --sampling-schedule {self.data}/nus/hdac8.schedule --max-points 192 --no-plot"

    def run(self, command: str) -> Run:
        """Loading is all that comes before the tool names its model: start-up, the model, and the phase search."""
        start, loading, lines = time.perf_counter(), 0.0, []
        with subprocess.Popen(["/usr/bin/time", "-f", "%M", self.fidnet, *command.split()], cwd=self.folder, stderr=subprocess.PIPE, text=True) as process:
            for line in process.stderr or []:
                lines.append(line)
                loading = time.perf_counter() - start if line.startswith("Model:") else loading
        if process.returncode != 0:
            sys.exit("".join(lines))
        return Run(time.perf_counter() - start, loading, int(lines[-1]) / 1024)

    def ist(self) -> None:
        fids, schedule = self.nmr.read(self.data / "nus/hdac8.ft1")[1], np.loadtxt(self.data / "nus/hdac8.schedule", int)
        rounds = []
        for _ in range(7):
            start = time.perf_counter()
            self.nmr.ist(fids, schedule, 192)
            rounds.append([time.perf_counter() - start, *(self.run(f"{self.hdac8} --stride {stride}").seconds for stride in (1, 2, 4))])
        peer, *ours = (statistics.median(column) for column in zip(*rounds))
        print(f"HDAC8: IST {peer:.2f} s; fidnet {ours[0]:.2f} s, {ours[0] / peer:.2f} of it; stride 2 {ours[1]:.2f} s; stride 4 {ours[2]:.2f} s")

    def published(self) -> None:
        nus = self.run(f"{self.hdac8} --model {GRAPHS}/nus-spectral.onnx")
        print(f"Spectral NUS on HDAC8: {nus.seconds:.0f} s, loading {nus.loading / nus.seconds:.1%}, peak {nus.mebibytes:.0f} MiB")
        con = self.run(f"con_decouple --infile {self.strip(21)} --no-plot --model {GRAPHS}/con-spectral.onnx")
        print(f"Spectral CON on 21 FIDs: peak {con.mebibytes:.0f} MiB")

    def decouplers(self) -> None:
        """The literal graph is timed on 4 of the file's 259 windows, which all cost the same."""
        literal = self.run(f"con_decouple --infile {self.strip(1)} --no-plot --model {GRAPHS}/con-literal.onnx")
        whole = literal.loading + (literal.seconds - literal.loading) * 259 / 4
        ours = statistics.median(self.run(f"con_decouple --infile {self.data}/decoupling/con.ft1 --no-plot").seconds for _ in range(5))
        print(f"con.ft1: bundled {ours:.2f} s; literal {whole:.0f} s (scaled up), {whole / ours:.0f} times as long")

    def scaling(self) -> None:
        nus = "reconstruct --sampling-schedule in.ft.nuslist --max-points 192"
        for shape, usual, command in (("--density 12.5 --lines", 408, nus), ("--task hnca --lines 512 --planes", 28, "hnca")):
            for count in (usual, 10 * usual):
                self.run(f"simulate {shape} {count} --peaks 150 --outfile in.ft")
                run = self.run(f"{command} --infile in.ft --outfile out.ft --no-plot")
                size = sum((self.folder / name).stat().st_size for name in ("in.ft", "out.ft")) / 2**20
                print(f"{command.split()[0]} {shape.split()[-1]} {count}: {run.seconds:.1f} s, peak {run.mebibytes:.0f} MiB, for {size:.0f} MiB in and out")

    def strip(self, count: int) -> str:
        header, fids = self.nmr.read(self.data / "decoupling/con.ft1")
        self.nmr.write(self.folder / "strip.ft1", header, fids[100:100 + count])
        return "strip.ft1"


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(sys.argv[1], sys.argv[2], scratch)
        for case in sys.argv[3:] or ["ist", "published", "decouplers", "scaling"]:
            getattr(bench, case)()
