"""Skips what needs an optional library that this build goes without."""

import os
import unittest


def skip_if_unsupported(message):
    for package in os.environ.get("POLYWG_MISSING", "").split():
        if f"install {package}" in message:
            raise unittest.SkipTest(f"built without {package}")
