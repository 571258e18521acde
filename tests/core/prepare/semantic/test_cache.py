import bz2
import pickle
import threading
from pathlib import Path

import pytest

from bracketlab.core.model import BracketlabError
from bracketlab.core.prepare.semantic import library, packages
from bracketlab.core.prepare.semantic.terms import Term


@pytest.fixture
def compilations(tmp_path, monkeypatch):
    """Grows by one each time the (here tiny) packages are compiled into a private cache."""
    calls = []

    def package_terms():
        calls.append(1)
        return [Term("gout", "disease_or_syndrome")]

    monkeypatch.setattr(library, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(packages, "package_terms", package_terms)
    return calls


def knows_gout():
    return [sense.kind for sense in library.package_trie().senses("gout")] == [
        "disease_or_syndrome"
    ]


def test_the_packages_are_compiled_once(compilations):
    assert knows_gout() and knows_gout()
    assert len(compilations) == 1


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-9], lambda data: data[:40] + b"\xff" + data[41:]],
)
def test_a_damaged_cache_is_compiled_again(compilations, tmp_path, damage):
    library.package_trie()
    (stored,) = (tmp_path / "cache").iterdir()
    stored.write_bytes(damage(stored.read_bytes()))
    assert knows_gout() and knows_gout()
    assert len(compilations) == 2


def test_a_cache_that_cannot_be_written_only_costs_time(compilations, tmp_path):
    (tmp_path / "cache").write_text("a file in the folder's place")
    assert knows_gout()


def test_starts_that_race_all_succeed_and_leave_one_whole_file(compilations, tmp_path):
    results = []
    racers = [threading.Thread(target=lambda: results.append(knows_gout())) for _ in range(4)]
    for racer in racers:
        racer.start()
    for racer in racers:
        racer.join()
    assert results == [True] * 4
    assert knows_gout()
    assert len(list((tmp_path / "cache").iterdir())) == 1


def test_package_data_that_would_run_code_is_refused(tmp_path, monkeypatch):
    class Touch:
        def __reduce__(self):
            return Path.touch, (tmp_path / "ran",)

    data = tmp_path / "data.pkl.bz2"
    data.write_bytes(bz2.compress(pickle.dumps(Touch())))
    monkeypatch.setattr(packages, "_locate", lambda package, name: data)
    monkeypatch.setattr(packages, "everyday_words", frozenset)
    with pytest.raises(BracketlabError, match="cannot be read"):
        list(packages.package_terms())
    assert not (tmp_path / "ran").exists()
