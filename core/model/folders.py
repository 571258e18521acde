"""Where the program keeps things of its own on the user's machine."""

import os
from pathlib import Path

import platformdirs


def home_folder() -> Path:
    """Settings, the demo, backups and the user's own word lists; BRACKETLAB_HOME moves it."""
    chosen = os.environ.get("BRACKETLAB_HOME")
    return Path(chosen) if chosen else platformdirs.user_data_path("bracketlab", appauthor=False)


def cache_folder() -> Path:
    """What can be built again, and holds no note text."""
    return platformdirs.user_cache_path("bracketlab", appauthor=False)
