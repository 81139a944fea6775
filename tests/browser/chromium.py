"""Finds the browser. As a script, it fails if there is none."""

import os
import shutil
import sys


def find_chromium():
    names = [os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, filter(None, names))), None)


if __name__ == "__main__":
    sys.exit(find_chromium() is None)
