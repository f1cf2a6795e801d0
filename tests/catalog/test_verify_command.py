import re
import shutil
import signal
import sqlite3
import subprocess
import sys

import pytest

from ingest.verify.curves import Batch, recheck


@pytest.fixture
def tamper(database, tmp_path):
    def change(sql):
        copy = shutil.copy(database, tmp_path / "curves.db")
        with sqlite3.connect(copy) as connection:
            assert connection.execute(sql).rowcount > 0
        return copy

    return change


def test_verify_prints_the_verdicts_and_errata_and_resumes(run, tmp_path):
    arguments = "verify", "--deep", "--sample", 6, "--seed", 3, "--journal", tmp_path / "journal"
    assert "passed already" not in run(*arguments).stderr
    result = run(*arguments)
    assert "6 curves have passed already" in result.stderr
    assert result.returncode == 0, result.stderr
    assert re.search(r"confirmed +\d{3}\n", result.stdout)
    assert "corrected  x: -(t^2 - 1)(t - 1)^4 (1 + 3t^2)" in result.stdout
    assert "upper bounds of 6 curves hold" in result.stdout


def test_a_refuted_claim_without_an_erratum_fails(run, tamper):
    copy = tamper("delete from corrections where claim_id = 'z14-field-4-9'")
    result = run("verify", "--sample", 1, out=copy.parent)
    assert result.returncode == 1
    assert "z14-field-4-9 is refuted and has no erratum" in result.stderr
    assert "content hash" in result.stderr


def test_a_deep_run_that_is_stopped_has_told_its_failures(tamper):
    copy = tamper("delete from corrections where claim_id = 'z14-field-4-9'")
    command = [sys.executable, "-m", "catalog", "verify", "--deep", "--out", copy.parent]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert any(line.startswith("Failed: the claim z14-field-4-9") for line in process.stderr)
        process.terminate()
        assert "fails verification" not in process.stderr.read()
    assert process.returncode == -signal.SIGTERM


def test_a_file_that_is_no_database_is_bad_input(run, tmp_path):
    (tmp_path / "curves.db").write_text("This is text, and long enough to be read as a header.")
    result = run("verify", out=tmp_path)
    assert result.returncode == 2
    assert "no database of the catalogue" in result.stderr


CURVE = "z12-1-11"  # of rank 2
POINT = f"curve_id = '{CURVE}' and kind = 'generator' and position = 1"
SECOND = f"select x, y from points where {POINT.replace('= 1', '= 2')}"


@pytest.mark.parametrize(
    ("sql", "deep", "message"),
    [
        (f"update points set x = '7' where {POINT}", False, "does not lie on the curve"),
        (f"update points set (x, y) = ({SECOND}) where {POINT}", False, "certificate"),
        ("update curves set rank_upper = 5", False, "rank_upper is 5, but should be 2"),
        ("update curves set j_invariant = '1728'", False, "j_invariant is 1728"),
        ("update rank_bounds set bound = 1 where bound", False, "exceed the bound 1"),
        (f"update points set height = 1 where {POINT}", True, "the heights should be"),
        ("update curves set conductor_norm = '11'", True, "conductor_norm is 11"),
    ],
)
def test_a_false_row_is_found(database, tamper, sql, deep, message):
    assert recheck(Batch(database, [CURVE], deep)) == []
    problems = recheck(Batch(tamper(sql), [CURVE], deep))
    assert problems and message in problems[0]


def test_only_deep_finds_an_upper_bound_that_is_too_low(database, tamper):
    copy = tamper(f"delete from points where curve_id = '{CURVE}' and kind = 'generator'")
    with sqlite3.connect(copy) as connection:
        connection.executescript("""
            delete from selmer_groups;
            delete from proved_sha;
            delete from rank_bounds where method_id != 'two-isogeny';
            insert or replace into rank_bounds
                values ('z12-1-11', 'two-isogeny', 0, null, null, 'deep', 'published');
            update curves set rank = 0, rank_lower = 0, rank_upper = 0, rank_status = 'proved',
                rank_conditional = null, rank_assumption = null, regulator = 1,
                regulator_of = 'basis', proof_method_id = 'two-isogeny',
                proof_basis = 'published', proved_rank = 0""")
    assert recheck(Batch(copy, [CURVE], deep=False)) == []
    assert re.search(r"gives the bound \d, not 0", recheck(Batch(copy, [CURVE], deep=True))[0])


def test_the_bounds_of_curves_too_large_for_ellrank_are_recomputed(database):
    assert recheck(Batch(database, ["z12-1500953-1090945", "z12-2086379-6069899"], deep=True)) == []
