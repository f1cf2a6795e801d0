import csv
import json
import shutil
import sqlite3
from contextlib import closing

import frictionless
import pytest
import yaml

from catalog import downloads, spreadsheet
from catalog.downloads import write_downloads
from ingest import paths
from ingest.schema import TABLES, VIEWS
from ingest.schema.declaration import Table, integer, real, text

HOSTILE = '=HYPERLINK("x", "y"),\n"Müller"'


@pytest.fixture(scope="module")
def folder(built):
    return built / "downloads"


def stored(database, table):
    with closing(sqlite3.connect(database)) as connection:
        connection.row_factory = sqlite3.Row
        order = ", ".join(f'"{name}"' for name in table.key) or "1"
        return [
            dict(row) for row in connection.execute(f"select * from {table.name} order by {order}")
        ]


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("table", [*TABLES, *VIEWS], ids=lambda table: table.name)
def test_files_hold_every_row_and_digit(table, database, folder):
    rows = stored(database, table)
    assert json.loads((folder / f"{table.name}.json").read_bytes()) == rows
    kinds = {"TEXT": str, "INTEGER": int, "REAL": float}
    for row, line in zip(rows, read_csv(folder / f"{table.name}.csv"), strict=True):
        assert list(line) == list(row)
        for column in table.columns:
            cell, value = line[column.name], row[column.name]
            if value is None:
                assert cell == ""
            else:
                assert kinds[column.type](cell) == value or (
                    not column.exact and cell == f"'{value}"
                )


def test_a_table_of_any_width_keeps_every_digit(tmp_path, monkeypatch):
    values = [0.1 + 0.2, 1 / 3e17, 0.0, None] * 35 + [2**63 - 1, None, '["1", "é\\n"]', None]
    kinds = [real] * 140 + [integer, integer, text, text]
    columns = [kind(f"c{n}", "", null=True) for n, kind in enumerate(kinds)]
    wide = Table(name="wide", description="", columns=columns)
    with closing(sqlite3.connect(tmp_path / "wide.db")) as connection, connection:
        connection.execute(f"create table wide ({', '.join(wide.column_names)})")
        connection.execute(f"insert into wide values ({', '.join('?' * len(values))})", values)
        connection.execute("create table about as select 'data_version' as key, '1' as value")
        connection.execute("insert into about values ('content_hash', 'a')")
    monkeypatch.setattr(downloads, "TABLES", [wide])
    monkeypatch.setattr(downloads, "VIEWS", [])
    write_downloads(tmp_path / "wide.db", tmp_path / "out")
    (row,) = json.loads((tmp_path / "out" / "wide.json").read_bytes())
    (line,) = read_csv(tmp_path / "out" / "wide.csv")
    assert list(row.values()) == values
    assert list(line.values()) == ["" if value is None else str(value) for value in values]


def test_package_is_valid(folder):
    report = frictionless.validate(folder / "datapackage.json")
    assert report.valid, report.flatten(["type", "message"])
    package = json.loads((folder / "datapackage.json").read_bytes())
    listed = {resource["path"] for resource in package["resources"]} | {"datapackage.json"}
    assert {path.name for path in folder.iterdir()} == listed


def test_checksums_catch_one_changed_digit(folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    path = copy / "records.csv"
    path.write_text(path.read_text(encoding="utf-8").replace(",4,", ",5,", 1), encoding="utf-8")
    report = frictionless.validate(copy / "datapackage.json", name="records")
    assert report.flatten(["type"]) == [["hash-count"]]


def test_package_and_citation_name_the_edition(database, folder):
    about = {row["key"]: row["value"] for row in stored(database, TABLES[-1])}
    package = json.loads((folder / "datapackage.json").read_bytes())
    citation = yaml.safe_load((folder / "CITATION.cff").read_bytes())
    assert package["version"] == citation["version"] == about["data_version"]
    assert package["content_hash"] == citation["identifiers"][0]["value"] == about["content_hash"]
    year = json.loads((paths.DATA / "versions.json").read_bytes())["data_versions"][-1]["year"]
    assert citation["preferred-citation"]["year"] == year and f"({year})" in package["citation"]


def test_writing_again_gives_the_same_bytes_and_drops_stale_files(database, folder, tmp_path):
    again = tmp_path / "again"
    again.mkdir()
    (again / "stale.csv").touch()
    write_downloads(database, again)
    assert {p.name: p.read_bytes() for p in again.iterdir()} == {
        p.name: p.read_bytes() for p in folder.iterdir()
    }


def test_a_failure_leaves_the_last_package_whole(database, tmp_path, monkeypatch):
    (tmp_path / "downloads").mkdir()
    (tmp_path / "downloads" / "last").touch()

    def disk_full(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr(downloads, "_write_json", disk_full)
    with pytest.raises(OSError, match="No space"):
        write_downloads(database, tmp_path / "downloads")
    assert [path.name for path in tmp_path.rglob("*")] == ["downloads", "last"]


def test_a_users_text_is_no_formula_in_csv_and_unchanged_in_json(database, tmp_path):
    copy = tmp_path / "curves.db"
    shutil.copy(database, copy)
    with closing(sqlite3.connect(copy)) as connection, connection:
        connection.execute("update curves set finder = ?", [HOSTILE])
    write_downloads(copy, tmp_path / "out")
    assert read_csv(tmp_path / "out" / "curves.csv")[0]["finder"] == "'" + HOSTILE
    assert json.loads((tmp_path / "out" / "curves.json").read_bytes())[0]["finder"] == HOSTILE


@pytest.mark.parametrize("cell", ["=1+1", "@SUM(1)", "+cmd|'/c x'!A1", "-2+NOW()", "\t=1"])
def test_formulas_become_text(cell):
    assert spreadsheet.as_text(cell) == "'" + cell


@pytest.mark.parametrize("cell", ["-3/8", "-11/32+1/32*w", "-(t^2 - 1)(t + 1)^4", "Fisher", ""])
def test_numbers_and_words_are_left_alone(cell):
    assert spreadsheet.as_text(cell) == cell


def test_workers_write_the_same_files(database, folder, tmp_path, monkeypatch):
    monkeypatch.setattr(downloads, "_BYTES_WORTH_WORKERS", 0)
    write_downloads(database, tmp_path / "again")
    for path in folder.iterdir():
        assert (tmp_path / "again" / path.name).read_bytes() == path.read_bytes()
