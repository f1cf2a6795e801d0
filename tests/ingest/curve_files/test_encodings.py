import pytest

from ingest.curve_files.gamma0_scans import SCANS_FILE, read_scans
from ingest.errors import BadInput
from ingest.l_series.witnesses import read_witnesses
from ingest.paths import DATA
from ingest.torsion_fields.verdicts import FIELDS_FILE, read_verdicts

READERS = [
    (SCANS_FILE, read_scans),
    (FIELDS_FILE, read_verdicts),
    ("l-series/values.jsonl", read_witnesses),
]


@pytest.mark.parametrize(("name", "read"), READERS)
def test_a_witness_file_in_another_encoding_is_named_with_its_line(tmp_path, name, read):
    (path := tmp_path / name).parent.mkdir()
    path.write_text("{\n\nü", encoding="cp1252")
    with pytest.raises(BadInput, match=f"{name}, line 3: this is not UTF-8"):
        read(tmp_path)


@pytest.mark.parametrize(("name", "read"), READERS)
def test_a_witness_file_saved_on_windows_is_read_whole(tmp_path, name, read):
    (path := tmp_path / name).parent.mkdir()
    path.write_text((DATA / name).read_text("utf-8"), encoding="utf-8-sig", newline="\r\n")
    assert read(tmp_path) == read(DATA) and read(tmp_path)
