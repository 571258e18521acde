"""Several processes give what one gives, in the same order, and leave nothing behind."""

import csv
import multiprocessing
import os
import subprocess
import sys
import time
from functools import partial
from io import StringIO
from pathlib import Path
from types import SimpleNamespace

import pytest

from bracketlab.core.formats.sources import read_sources
from bracketlab.core.model import MAX_SENTENCE_TOKENS, Document, InputError, Parse, Sentence
from bracketlab.core.model.progress import TimeLeft
from bracketlab.core.prepare import Pipeline
from bracketlab.core.prepare.jsonl import write_jsonl
from bracketlab.core.tasks import import_inputs, parallel, parse_into_layer, passages
from bracketlab.core.tasks.corpus import recent_parses
from bracketlab.core.tasks.parallel import Batch, in_order
from bracketlab.core.tasks.terms.judging import corpus_lines
from support import workers
from support.data import ROOT

NOTE = "PLAN: Start aspirin {0} mg daily. No chest pain since day {0}.\n"


@pytest.fixture
def idle_caller(monkeypatch):
    """A small input is done before a worker starts, so leave it all to the workers.

    Gives the batches that they finished.
    """
    finished = []
    take = parallel._Pool._take

    class Watched(parallel.Future):
        def set_result(self, result):
            finished.append(result)
            super().set_result(result)

    monkeypatch.setattr(parallel._Pool, "_take", lambda pool: None if pool._workers else take(pool))
    monkeypatch.setattr(parallel, "Future", Watched)
    return finished


@pytest.fixture
def notes(tmp_path, monkeypatch):
    """Short notes, a long one, a bad file and a refused note, in batches of a few sentences."""
    monkeypatch.setattr(passages, "CHARACTERS_A_BATCH", 200)
    folder = tmp_path / "notes"
    folder.mkdir()
    with (folder / "a.csv").open("w", newline="") as stream:
        rows = [(number, NOTE.format(number) * (number != 4)) for number in range(12)]
        csv.writer(stream).writerows([("id", "text"), *rows])
    (folder / "b.txt").write_bytes(b"\x00\x01\x02\x03" * 200)
    (folder / "c.txt").write_text("".join(map(NOTE.format, range(20))))
    (folder / "d.txt").write_text("Fine. " * 50 + "Word " * (MAX_SENTENCE_TOKENS + 300))
    (folder / "e.mrg").write_text("(ROOT (S (NP (NN Pain)) (VP (VBD eased))))\n" * 40)
    return folder


def test_results_keep_their_order_and_workers_end(idle_caller):
    numbers, processes = zip(*in_order(workers.with_process, workers.numbered(40), 3), strict=True)
    assert numbers == tuple(range(40)) and os.getpid() not in processes
    assert not multiprocessing.active_children()


def test_only_a_few_batches_are_read_ahead():
    drawn = []
    batches = (drawn.append(number) or Batch(number, None) for number in range(1000))
    ahead = [len(drawn) - number for number in in_order(abs, batches, 2)]
    assert len(ahead) == 1000 and max(ahead) < 10


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_error_comes_in_its_turn(jobs, idle_caller):
    results = []
    with pytest.raises(InputError, match="is seven"):
        for result in in_order(workers.refuse_seven, workers.numbered(9), jobs):
            results.append(result)
    assert results == list(range(7))


def test_a_worker_that_dies_loses_nothing(idle_caller):
    work = partial(workers.die_in_a_worker, os.getpid())
    assert list(in_order(work, workers.numbered(2), 2)) == [0, 1] and not idle_caller


@pytest.mark.parametrize(("seconds_a_batch", "started"), [(0.01, 0), (1, 2)])
def test_workers_start_unasked_only_for_long_work(seconds_a_batch, started, monkeypatch):
    done, hired = [], []
    monkeypatch.setattr(parallel, "usable_cores", lambda: 3)
    monkeypatch.setattr(parallel, "TimeLeft", lambda: TimeLeft(lambda: len(done) * seconds_a_batch))
    monkeypatch.setattr(parallel._Worker, "__init__", lambda worker, *_: hired.append(worker))
    monkeypatch.setattr(parallel._Worker, "kill", lambda _: None)
    list(in_order(done.append, workers.numbered(100)))
    assert (done, len(hired)) == (list(range(100)), started)


def is_running(process):
    stat = Path(f"/proc/{process}/stat")
    return stat.exists() and stat.read_text().rpartition(") ")[2][0] != "Z"


def soon(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


@pytest.mark.skipif(sys.platform != "linux", reason="looks in /proc")
def test_cancelling_a_job_of_the_window_ends_its_workers(qapp, tmp_path):
    from bracketlab.gui.services.jobs import Jobs

    job = Jobs(pytest.fail).start("Waiting", workers.wait_with_workers, tmp_path, on_done=print)
    try:
        assert soon(lambda: len(list(tmp_path.iterdir())) == 2)
    finally:
        job.cancel()
    assert soon(lambda: not any(is_running(file.name) for file in tmp_path.iterdir()))


def test_a_script_with_no_main_guard_runs_once(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from support.workers import *\n"
        "print('ran', flush=True)\n"
        "next(1 for _, id in in_order(with_process, numbered(10**5), 2) if id != os.getpid())\n"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT / "tests")}
    run = subprocess.run([sys.executable, script], env=environment, capture_output=True, check=True)
    assert (run.stdout.split(), run.stderr) == ([b"ran"], b"")


@pytest.mark.parametrize(
    "command", ["parse --to jsonl", "prepare --without types", "prepare --without types --to xml"]
)
def test_any_number_of_jobs_gives_the_same_output(command, cli, notes, idle_caller):
    alone = cli(*command.split(), notes, "--jobs", 1)
    assert not idle_caller
    assert cli(*command.split(), notes, "--jobs", 2) == alone and len(idle_caller) > 3
    assert alone.status == 1 and alone.err.index("b.txt") < alone.err.index("d.txt")
    assert "1 record" in alone.err and alone.out.count("aspirin") >= 31
    assert ("Fine" in alone.out) == (command == "prepare --without types")


def test_passages_give_what_whole_documents_give(cli, notes):
    files, expected = [notes / "c.txt", notes / "e.mrg"], StringIO()
    for document in read_sources(files):
        sentences = Pipeline(off=["types", "second-tagger"]).sentences(document, keep_tags=True)
        write_jsonl(document, sentences, expected)
    assert cli("prepare", *files, "--keep-tags", "--without", "types").out == expected.getvalue()


def test_a_users_vocabulary_reaches_the_workers(cli, notes, tmp_path, idle_caller):
    (tmp_path / "terms.tsv").write_text("day\tfinding\n")
    line = "prepare", notes / "c.txt", "--vocabulary", tmp_path / "terms.tsv"
    assert cli(*line, "--jobs", 2) == cli(*line, "--jobs", 1) and idle_caller


def test_a_layer_is_the_same_for_any_number_of_jobs(project, notes, idle_caller):
    import_inputs(project, [notes / "c.txt"])
    for jobs in (1, 2):
        parse_into_layer(project, "right", f"with {jobs}", jobs=jobs)
    one, two = (
        [project.layers.analysis(name, number) for number in project.sentences.ids()]
        for name in ("with 1", "with 2")
    )
    assert one == two and all(one) and idle_caller


def test_a_corpus_for_terms_is_the_same_for_any_number_of_jobs(notes, idle_caller):
    one, two = (list(corpus_lines([notes / "c.txt"], jobs=jobs)) for jobs in (1, 2))
    assert one == two and len(one) >= 40 and idle_caller


def test_the_share_rises_to_the_end_of_the_input(notes):
    shares = []
    reading = passages.Reading([notes / "a.csv", notes / "c.txt"], Pipeline.for_words(), jobs=1)
    with pytest.warns(UserWarning, match="1 record"):
        list(reading.each(list, "Reading", lambda _, share: shares.append(share)))
    assert shares == sorted(set(shares)) and shares[0] < 0.2 and shares[-1] == 1


def test_wide_batches_narrow_towards_the_end(monkeypatch):
    monkeypatch.setattr(passages, "CHARACTERS_A_BATCH", 10)
    entries = ((Document("note", "x"), number / 300) for number in range(1, 301))
    first, *sizes = [len(batch.load) for batch in passages._batches(entries, widest=40)]
    assert (first, sizes[0], sizes[-2], first + sum(sizes)) == (10, 40, 10, 300)
    assert sizes == sorted(sizes, reverse=True)


def test_a_repeat_is_parsed_once_until_it_is_forgotten(monkeypatch):
    monkeypatch.setattr(recent_parses, "_MOST_WORDS", 4)
    asked = []
    parser = SimpleNamespace(parse=lambda each: asked.append(each.text) or Parse(each.tree()))
    recent = recent_parses.RecentParses(parser)
    for batch in (["a b", "c d", "a b"], ["e f", "a b"], ["a b", "c d", "g h i j k"]):
        parses = recent.parse_batch(Sentence.from_words(text.split()) for text in batch)
        assert [" ".join(parse.tree.words) for parse in parses] == batch
    assert asked == ["a b", "c d", "e f", "c d", "g h i j k"]
    tagged = recent.parse_batch(Sentence.from_words(["a"], [tag]) for tag in ("", "DT"))
    assert [parse.tree.tags for parse in tagged] == [("",), ("DT",)]


def test_the_time_left_follows_the_recent_pace():
    now = 0
    left = TimeLeft(lambda: now)
    for now in range(301):  # Three times as quick after 200 seconds.
        left.note((now + 2 * max(0, now - 200)) / 2000)
    assert left.seconds == pytest.approx(500) and str(left) == "25%, about 8 min left"
    left.note(None)
    assert str(left) == ""


def test_chinese_for_an_english_parser_is_remarked_on_once(cli, tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.txt").write_text("患者/NN 头晕/VV 。/PU\n" * 3, encoding="utf-8")
    outcome = cli("parse", tmp_path)
    assert outcome.status == 0 and outcome.err.count("knows only English") == 1
