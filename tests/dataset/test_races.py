"""Jobs, kills and overwrites in one folder, interleaved at every access to the file system."""

import contextlib
import json
import os
import random
import shutil
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import exactgraph as xg
import pytest
from dataset_helpers import contents
from isolation import isolated

MODEL = xg.Gnp(12, 0.5)
# The first two have the same file names.
PLANS = {seed: {"seed": seed, "shards": k, "format": "tsv"} for seed, k in [(1, 2), (2, 2), (3, 1)]}
RACES = 40 if sys.platform == "win32" else 250  # Files are slow there.
CHANGES = {"os.rename", "os.link", "os.remove"}
ACCESSES = {"open", "os.listdir", "os.scandir", *CHANGES}


class Killed(BaseException):
    """Raised at every access of a killed job, so that it cannot tidy up."""


class OwnThread(ThreadPoolExecutor):
    """Keeps a job on its one thread."""

    def submit(self, task, *arguments):
        future = Future()
        future.set_result(task(*arguments))
        return future


class Job(threading.Thread):
    """A call of `write` that runs only while it has the turn."""

    def __init__(self, race):
        super().__init__(daemon=True)
        plan, chance = PLANS[race.random.choice([1, 1, 2, 2, 3])], race.random.random
        shard = (race.random.randrange(plan["shards"]), plan["shards"]) if chance() < 0.4 else None
        self.call = {**plan, "shard": shard, "overwrite": chance() < 0.5}
        self.clears = self.call["overwrite"] and shard is None
        self.life = race.random.randrange(70) if chance() < 0.3 else float("inf")
        self.race, self.turn = race, threading.Semaphore(0)
        self.outcome, self.changed, self.seen = None, False, set()

    def run(self):
        self.turn.acquire()
        self.seen.add(self.race.sound)
        try:
            outcome = MODEL.write(self.race.folder, executor=OwnThread(), **self.call)
        except BaseException as error:
            outcome = error
        self.race.observe(self)
        self.outcome = outcome
        self.race.turn.release()

    def before(self, event):
        self.race.observe(self)
        self.life -= 1
        if self.life < 0:
            raise Killed
        if self.race.random.random() < self.race.restlessness * (8 if event in CHANGES else 1):
            self.race.turn.release()
            self.turn.acquire()
        self.changed = event in CHANGES


class Race:
    """Some jobs in one folder, in the order that a seed names."""

    def __init__(self, seed, references):
        self.random, self.references = random.Random(seed), references
        self.folder, self.turn = Path(f"race-{seed}").absolute(), threading.Semaphore(0)
        self.restlessness = self.random.choice([0.005, 0.02, 0.06])
        self.faults, self.observing = [], False
        if start := self.random.choice([{}, {"shard": None}, {"shard": (0, 2)}]):
            MODEL.write(self.folder, **PLANS[1], **start)
        self.sound = self.sound_plan()
        self.jobs = [Job(self) for _ in range(self.random.randint(2, 4))]

    def files(self):
        return {name: data for name, data in contents(self.folder).items() if name[0] != "."}

    def sound_plan(self):
        """The seed of the dataset if `verify` passes, which it must only for the right bytes."""
        try:
            seed = xg.verify(self.folder).seed
        except xg.DatasetError:
            return None
        if not self.files().items() >= self.references[seed].items():
            self.faults.append("a foreign part was accepted")
        return seed

    def observe(self, job):
        if job.changed:
            self.observing, job.changed = True, False
            before, self.sound = self.sound, self.sound_plan()
            self.observing = False
            if before not in (None, self.sound) and not job.clears:
                self.faults.append("a job that was to overwrite no dataset damaged a sound one")
            for each in self.jobs:
                if each.outcome is None:
                    each.seen.add(self.sound)

    def run(self):
        for job in self.jobs:
            job.start()
        while running := [job for job in self.jobs if job.outcome is None]:
            self.random.choice(running).turn.release()
            self.turn.acquire()
        for job in self.jobs:
            if isinstance(job.outcome, xg.Written):
                if job.call["shard"] is None and job.call["seed"] not in job.seen:
                    self.faults.append("a job reported a dataset that was never sound")
            elif not isinstance(job.outcome, Killed | FileExistsError | xg.DatasetError):
                self.faults.append(f"a job failed with {job.outcome!r}")
        self.recover()

    def recover(self):
        """The manifest's own call mends the folder. Only a cut overwrite calls for another."""
        seed = 1
        with contextlib.suppress(FileNotFoundError):
            seed = int(json.loads((self.folder / "_manifest.json").read_text())["seed"])
        cut = any(job.clears and isinstance(job.outcome, Killed) for job in self.jobs)
        try:
            MODEL.write(self.folder, **PLANS[seed])
        except FileExistsError as error:
            if not cut or "an overwrite has begun" not in str(error):
                self.faults.append(f"the folder cannot be resumed: {error}")
                return
            MODEL.write(self.folder, **PLANS[seed], overwrite=True)
        if self.sound_plan() != seed or self.files() != self.references[seed]:
            self.faults.append("resuming gave another folder than one call does")


def take_turns(event, arguments):
    job = threading.current_thread()
    is_racing = event in ACCESSES and isinstance(job, Job) and not job.race.observing
    if is_racing and str(arguments[0]).startswith(str(job.race.folder)):
        job.before(event)


@isolated
def test_no_interleaving_gets_a_foreign_part_accepted_or_a_sound_dataset_damaged(races=RACES):
    os.fsync = lambda descriptor: None
    references = {
        seed: contents(MODEL.write(f"alone-{seed}", executor=OwnThread(), **plan).path)
        for seed, plan in PLANS.items()
    }
    sys.addaudithook(take_turns)
    faults, outcomes = {}, set()
    for seed in range(races):
        race = Race(seed, references)
        race.run()
        for fault in race.faults:
            faults.setdefault(fault, []).append(seed)
        outcomes |= {type(job.outcome).__name__ for job in race.jobs}
        shutil.rmtree(race.folder)
    assert not faults, faults
    assert outcomes == {"Written", "Killed", "FileExistsError", "ReplacedError"}


def test_a_job_that_outlasts_an_overwrite_leaves_the_new_dataset_alone(tmp_path, monkeypatch):
    def overwrite_midway(descriptor):
        if list(tmp_path.glob(".part-*")):
            monkeypatch.undo()
            MODEL.write(tmp_path, overwrite=True, **PLANS[2])

    monkeypatch.setattr(os, "fsync", overwrite_midway)
    with pytest.raises(xg.DatasetError, match="replaced or removed meanwhile"):
        MODEL.write(tmp_path, shard=(1, 2), **PLANS[1])
    expected = xg.Written(tmp_path, "tsv", 2, len(MODEL.sample(2).edges), 0)
    assert xg.verify(tmp_path) == MODEL.write(tmp_path, **PLANS[2]) == expected


@pytest.mark.parametrize("finished", [False, True])
@pytest.mark.parametrize("release", ["this", "0.1.0"])
def test_a_foreign_part_with_its_receipt_is_drawn_again(tmp_path, finished, release):
    """A job of release 0.1.0 can leave these, and so can a user who copies files."""
    theirs = MODEL.write(tmp_path / "theirs", shard=(1, 2), **PLANS[1]).path
    ours = MODEL.write(tmp_path / "ours", shard=None if finished else (0, 2), **PLANS[2]).path
    [part], [receipt] = theirs.glob("part-*"), theirs.glob("_part-*")
    shutil.copy(part, ours)
    entry = json.loads(receipt.read_text())
    if release == "0.1.0":
        del entry["plan_sha256"]
    (ours / receipt.name).write_text(json.dumps(entry))
    MODEL.write(ours, **PLANS[2])
    assert contents(ours) == contents(MODEL.write(tmp_path / "alone", **PLANS[2]).path)
