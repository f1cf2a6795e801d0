import pytest
from click.testing import CliRunner

from ingest.arithmetic.points.heights import heights_and_regulator
from ingest.curve_files.entries import resolve
from ingest.curve_files.journal import Journal
from ingest.curve_files.records import (
    BoundRecord,
    CurveRecord,
    new_header,
    read_records,
    write_records,
)
from ingest.errors import BadInput
from ingest.generators import GeneratorTask, main, with_generators
from ingest.paths import DATA


def blank(parameter, rank=1):
    bound = BoundRecord(rank=rank, method="two-isogeny")
    return CurveRecord(family="z10", parameter=parameter, bounds=(bound,), note="Kept.")


def run(path, *options):
    return CliRunner().invoke(main, [str(path), "--workers", "1", *map(str, options)])


def height(record):
    found = resolve(record)
    return heights_and_regulator(found.curve, found.points)[1]


def test_a_run_finds_the_cheap_generator_and_estimates_the_other(tmp_path):
    path = tmp_path / "census.jsonl"
    write_records(path, new_header(), [blank("38/11"), blank("131/346"), blank("2", 0)])
    result = run(path, "--work", 2000, "--highest", 500)
    assert (result.exit_code, result.output.splitlines()[-1]) == (0, "1 new generators")
    cheap, large, zero = (record for _, record in read_records(path))
    # BSD gives this height, by PARI's ellanalyticrank and ellbsd.
    assert height(cheap) == pytest.approx(111.778, abs=1e-3)
    assert cheap.index_bound <= cheap.saturated_to and cheap.expected_height is None
    assert (cheap.bounds, cheap.note) == (blank("38/11").bounds, "Kept.")
    assert large.expected_height > 500 and not large.points
    assert zero == blank("2", 0)
    assert list(tmp_path.iterdir()) == [path]


def test_two_points_are_looked_for_where_the_root_number_promises_none():
    # The paper lists t = 61/97 with rank 2.
    bound = BoundRecord(rank=2, method="two-isogeny")
    record = CurveRecord(family="z12", parameter="61/97", bounds=(bound,))
    estimated, *_, solved = with_generators(GeneratorTask(record, None, 5000, 500))
    assert (estimated.expected_height, len(solved.points)) == (None, 2)


@pytest.mark.parametrize(("parameter", "base_rank"), [("22/29", 1), ("31/22", 2)])
def test_a_base_curve_is_searched_though_its_twist_is_out_of_reach(tmp_path, parameter, base_rank):
    # The ranks of the base curves are those of PARI's ellrank.
    stored = read_records(DATA / "census" / "z16-d2-height-1-50.jsonl")
    record = next(record for _, record in stored if record.parameter == parameter)
    withheld = {"points": (), "saturated_to": None, "index_bound": None}
    write_records(
        path := tmp_path / "z16.jsonl", new_header(), [record.model_copy(update=withheld)]
    )
    assert record.expected_height > 1000
    result = run(path, "--work", 2000, "--highest", 1000)
    assert result.output.splitlines()[-1] == f"{base_rank} new generators"


def test_a_twin_gives_its_points_with_no_search():
    *_, solved = with_generators(GeneratorTask(blank("38/11"), None, 2000, 500))
    *_, twin = with_generators(GeneratorTask(blank("27/49"), solved, 0, 500))
    assert round(height(twin) / height(solved), 9) in (0.5, 2)


def test_a_run_that_was_killed_goes_on_from_its_journal(tmp_path):
    path, log = tmp_path / "census.jsonl", tmp_path / "census.jsonl.work-2000.checkpoint"
    write_records(path, new_header(), [blank("38/11"), blank("131/346")])
    with Journal(log) as journal:
        journal.add(list(with_generators(GeneratorTask(blank("38/11"), None, 2000, 500)))[-1])
        with pytest.raises(BadInput, match="another run"):
            Journal(log)
    with log.open("a") as file:
        file.write('{"family":"z10","param')
    result = run(path, "--work", 2000, "--minutes", 0)
    assert result.output.splitlines()[-1] == "1 new generators; 1 curves are left for the next run"
    assert [len(record.points) for _, record in read_records(path)] == [1, 0]
    assert log.exists()


def test_a_bad_file_is_named_and_left_alone(tmp_path):
    path = tmp_path / "census.jsonl"
    write_records(path, new_header(), [blank("38/11")])
    path.write_text(text := path.read_text() + "{\n")
    result = run(path)
    assert result.exit_code == 2 and f"{path}, line 3" in result.output
    assert path.read_text() == text
