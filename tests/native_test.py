"""Tests the C interface through the Python sample: native_test.py LIBFIDNET"""
import ctypes
import sys
import unittest

import numpy as np

from fidnet import FidNet

LIBRARY = sys.argv.pop()


class NativeTest(unittest.TestCase):
    def test_doublet_becomes_its_singlet(self) -> None:
        seconds = np.arange(256) / 3000
        singlet = np.outer(np.exp(-np.linspace(-2, 2, 9) ** 2), np.exp((2j * np.pi * 400 - 20) * seconds))
        with FidNet(LIBRARY, "con") as model:
            result = model.decouple(singlet * np.cos(np.pi * 54 * seconds), 3000)
        self.assertLess(float(np.linalg.norm(result - singlet) / np.linalg.norm(singlet)), 0.1)

    def test_faults_and_warnings_come_back_as_text(self) -> None:
        fids, schedule = np.ones((4, 3), np.complex64), np.array([0, 1, 5], np.int32)
        self.assertRaisesRegex(ValueError, "not a task", FidNet, LIBRARY, "cosy")
        self.assertRaisesRegex(ValueError, "Cannot use cuda", FidNet, LIBRARY, "nus", "cuda")
        with FidNet(LIBRARY) as model:
            self.assertWarnsRegex(UserWarning, "outside the range", model.reconstruct, fids, schedule, 8)
            self.assertRaisesRegex(ValueError, "outside the 4-point grid", model.reconstruct, fids, schedule, 4)
            self.assertRaisesRegex(ValueError, "NaN", model.reconstruct, fids * np.nan, schedule, 8)
            self.assertRaisesRegex(ValueError, "another task", model.decouple, fids, 3000)
        self.assertRaisesRegex(ValueError, "not open", model.reconstruct, fids, schedule, 8)

    def test_null_pointers_are_refused(self) -> None:
        library = ctypes.CDLL(LIBRARY)
        self.assertEqual(2, library.fidnet_open(b"nus", None, None, 0, None))
        self.assertEqual(2, library.fidnet_reconstruct(None, None, 1, None, 1, 1, None))


if __name__ == "__main__":
    unittest.main()
