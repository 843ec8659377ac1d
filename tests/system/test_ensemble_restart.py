"""An ensemble has the same bits however it is shared out, stopped or extended."""

import os
import re
import signal

import pytest
from cases import BREACH
from ensembles import Ensemble, words
from harness import (
    FORMATS,
    STOP_AT_ONCE,
    amerta,
    contents,
    kill,
    ranks_of,
    started,
    wait_for,
    write_case,
)

KEYS = {**BREACH, "members": 20}
ENDLESS = ["--set", "members=100000"]
PAGE = 4096  # bytes: the journal's heading has one, and so has each record of this case


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    return Ensemble(tmp_path_factory.mktemp("alone"), **KEYS)


def journal_of(folder):
    return folder / "run_ensemble.checkpoint"


def await_members(folder, process, count):
    journal = journal_of(folder)
    wait_for(lambda: journal.exists() and journal.stat().st_size > (1 + count) * PAGE, process)


def kept(ensemble):
    found = re.search(r"Keeping the (\d+) ", ensemble.stdout)
    return int(found[1]) if found else 0


@pytest.mark.parametrize(
    "ranks, keys, env",
    [
        (3, {"deflate": 1}, None),
        (5, {"member_ranks": 2, "format": "pnetcdf"}, None),
        (1, {"nthreads": 2}, {"AMERTA_FORCE_THREADS": "1", "AMERTA_VECTORS": "baseline"}),
    ],
)
def test_any_ranks_groups_threads_and_format_give_the_same_bits(tmp_path, alone, ranks, keys, env):
    ensemble = Ensemble(tmp_path, **KEYS, **keys, ranks=ranks, env=env)
    ensemble.assert_same(alone)
    assert f" {ranks // keys.get('member_ranks', 1)} at a time" in ensemble.stdout
    assert ensemble.attrs["format_version"] == 4
    assert not journal_of(tmp_path).exists()


def test_spare_ranks_join_the_groups_of_large_members(tmp_path):
    keys = {"nx": 4096, "scheme": "hancock", "t_final": 0.1, "members": 1}
    keys["vary"] = "h_left scale uniform 1 2"
    shared = Ensemble(tmp_path / "shared", **keys, ranks=2)
    assert " 1 at a time on 2 ranks" in shared.stdout
    shared.assert_same(Ensemble(tmp_path, **keys))


@pytest.mark.parametrize("format", FORMATS)
def test_asking_for_more_members_keeps_those_that_are_done(tmp_path, alone, format):
    Ensemble(tmp_path, "--set", "members=7", **KEYS, format=format)
    extended = Ensemble(tmp_path, ranks=2)
    assert kept(extended) == 7
    extended.assert_same(alone)
    assert "keep only the first 7" in Ensemble(tmp_path, "-q", "--set", "members=7").stderr
    other = Ensemble(tmp_path, "--set", "seed=2")
    assert kept(other) == 0 and not (other["draw"] == alone["draw"]).any()


def test_a_signal_to_one_rank_stops_all_and_loses_no_finished_member(tmp_path, alone):
    write_case(tmp_path, **KEYS, member_ranks=2)
    with started(*words(tmp_path, *ENDLESS), ranks=4) as process:
        await_members(tmp_path, process, 5)
        os.kill(max(ranks_of(process)), signal.SIGUSR1)
        assert process.wait() == 75
        done = int(re.search(r"stopped with (\d+) of", process.stdout.read())[1])
    again = Ensemble(tmp_path)
    assert 0 < kept(again) <= done
    again.assert_same(alone)


def test_after_a_kill_a_torn_record_is_run_again(tmp_path, alone):
    write_case(tmp_path, **KEYS)
    with started(*words(tmp_path, *ENDLESS)) as process:
        await_members(tmp_path, process, 21)
        kill(process)
    with journal_of(tmp_path).open("r+b") as journal:
        journal.seek(3 * PAGE + 1000)
        journal.write(b"torn")
    again = Ensemble(tmp_path, "--restart", ranks=2)
    assert kept(again) == 19
    again.assert_same(alone)


def test_sigterm_and_max_walltime_keep_the_journal_from_another_ensemble(tmp_path, alone):
    Ensemble(tmp_path, "--set", "members=3", **KEYS)
    with started(*words(tmp_path, *ENDLESS)) as process:
        await_members(tmp_path, process, 5)
        assert "already writing" in amerta(*words(tmp_path), status=2).stderr
        process.send_signal(signal.SIGTERM)
        assert process.wait() == 75
    stopped = amerta(*words(tmp_path, *ENDLESS, *STOP_AT_ONCE), ranks=2, status=75)
    assert "finished none" in stopped.stderr
    before = contents(tmp_path)
    refused = amerta(*words(tmp_path, "--restart", "--set", "dam_release=3"), status=2)
    assert "dam_release: 2 in the stored run, but 3 now" in refused.stderr
    assert "vary" not in refused.stderr
    assert contents(tmp_path) == before
    again = Ensemble(tmp_path)
    assert kept(again) >= 5
    again.assert_same(alone)
