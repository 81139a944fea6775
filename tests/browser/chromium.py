"""Finds the browser. As a script, it fails if there is none."""

import os
import shutil
import sys


def find_chromium():
    """The headless shell draws the same pages, and spends less on each."""
    usual = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
    names = [os.environ.get("CHROMIUM"), *usual]
    return next(filter(None, map(shutil.which, filter(None, names))), None)


if __name__ == "__main__":
    sys.exit(find_chromium() is None)
