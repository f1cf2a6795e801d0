"""The L-value witnesses, and the order of Sha that a build takes from them."""

import json
import shutil
import sqlite3

import pytest

from ingest.arithmetic.lseries.leading_value import leading_value, predicted_sha
from ingest.arithmetic.pari import pari
from ingest.arithmetic.periods import periods
from ingest.arithmetic.weierstrass import Curve
from ingest.database.bsd_columns import fill_bsd_columns
from ingest.database.l_values import l_value_file, read_l_values, write_l_values
from ingest.errors import BadInput, CheckFailed
from ingest.l_series.witnesses import read_witnesses, write_witnesses
from ingest.paths import DATA


@pytest.fixture
def connection(database):
    copy = sqlite3.connect(":memory:")
    sqlite3.connect(database).backup(copy)
    return copy


def labelled(connection, label):
    [(name,)] = connection.execute("select id from curves where cremona_label = ?", [label])
    return name


@pytest.mark.parametrize(
    ("ainvs", "discriminant", "tamagawa", "torsion", "order"),
    [([0, -1, 1, -929, -10595], 571, 1, 1, 4), ([1, 1, 0, -1154, -15345], 3**10 * 227**2, 4, 4, 9)],
    ids=["571a1", "681b1"],
)
def test_the_first_curves_with_sha_in_cremonas_tables(
    ainvs, discriminant, tamagawa, torsion, order
):
    curve = Curve.of(ainvs)
    period = periods(curve, discriminant).period
    assert predicted_sha(leading_value(curve), period, 1, tamagawa, torsion) == order


def test_the_witnesses_agree_with_paris_general_l_functions(connection):
    rows = connection.execute("""select ainvs, rank, l_value from curves
        where field_d = 1 and conductor_digits <= 4""").fetchall()
    assert {rank for _, rank, _ in rows} == {0, 1}
    for ainvs, rank, stored in rows:
        curve = pari.ellinit([int(a) for a in json.loads(ainvs)])
        assert stored == pytest.approx(float(pari.lfun(curve, 1, rank)), rel=1e-9)


def test_sha_is_there_wherever_it_is_promised(connection):
    promised = "field_d = 1 and rank <= 1 and regulator_of = 'basis' and conductor_digits <= 13"
    query = f"select count(*), sum(({promised}) is 1), sum(analytic_sha is not null) from curves"
    [(count, wanted, given)] = connection.execute(f"{query} where {promised} or analytic_sha")
    assert count == wanted == given > 50, "run `torsion-catalog bsd`"


@pytest.mark.parametrize("factor", [2, 1 / 4, 1 + 1e-7])
@pytest.mark.parametrize("label", ["66c1", "6270r1"])
def test_an_order_that_is_no_square_fails(connection, tmp_path, label, factor):
    name = labelled(connection, label)
    write_l_values(tmp_path, {name: read_l_values(DATA)[name] * factor})
    with pytest.raises(CheckFailed, match=f"l-values.json, curve {name}: .* which is no square"):
        fill_bsd_columns(connection, tmp_path)


def test_a_value_that_is_wrong_by_a_square_fails(connection, tmp_path):
    write_l_values(tmp_path, {"z10-2-1": 4 * read_l_values(DATA)["z10-2-1"]})
    with pytest.raises(CheckFailed, match="is not the value that l-series/values.jsonl proves"):
        fill_bsd_columns(connection, tmp_path)


def test_a_generator_that_is_not_saturated_fails(connection):
    connection.execute("update curves set regulator = 9 * regulator where cremona_label = '6270r1'")
    with pytest.raises(CheckFailed, match="order 0.1111111"):
        fill_bsd_columns(connection, DATA)


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [("z10-2-1", 0, "is zero, but the rank is at most 0"), ("z10-2244-1271", 1, "at least 4")],
)
def test_a_value_against_the_rank_fails(connection, tmp_path, name, value, words):
    write_l_values(tmp_path, {name: value})
    with pytest.raises(CheckFailed, match=words):
        fill_bsd_columns(connection, tmp_path)


@pytest.mark.parametrize(("old", "new"), [("1.5", "NaN"), ("1.5", "-1"), ('n": 1', 'n": 2')])
def test_a_damaged_file_is_named(tmp_path, old, new):
    write_l_values(tmp_path, {"z10-2-1": 1.5})
    path = l_value_file(tmp_path)
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(BadInput, match="l-values.json: "):
        read_l_values(tmp_path)


def test_the_command_adds_and_corrects_and_a_false_value_stops_the_build(run, tmp_path):
    data = tmp_path / "data"
    shutil.copytree(DATA / "sources", data / "sources", ignore=shutil.ignore_patterns("[d-z]*"))
    (data / "witnesses").mkdir()
    bounds = '"bounds":[{"rank":0,"method":"ellrank"}]'
    (data / "witnesses" / "z10.jsonl").write_text(
        '{"format":"torsion-catalog-curves","version":1}\n'
        + "".join(f'{{"family":"z10","parameter":"{u}",{bounds}}}\n' for u in ("2", "1/2", "9/701"))
    )
    true = {name: read_l_values(DATA)[name] for name in ("z10-2-1", "z10-1-2")}
    write_witnesses(data, [read_witnesses(DATA)["z10-2-1", "curve"]])
    write_l_values(data, {"z10-2-1": 2 * true["z10-2-1"], "z10-9-9": 1})
    assert "2 curves, 1 added, 0 corrected" in run("bsd", "--data", data).stdout
    failed = run("build", "--data", data, out=tmp_path / "out")
    assert failed.returncode == 1 and "which is no square" in failed.stderr
    assert "0 added, 1 corrected" in run("bsd", "--data", data, "--recompute").stdout
    assert read_l_values(data) == true
