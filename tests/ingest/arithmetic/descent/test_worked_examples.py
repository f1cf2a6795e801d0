"""The examples in the derivations of the manual run as they are printed."""

import doctest
import re
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[4] / "docs"


@pytest.mark.parametrize(
    "name", ["four-descent", "eight-descent", "conjugate-descent", "five-pairing"]
)
def test_the_example(name):
    blocks = re.findall(r"```pycon\n(.*?)```", (DOCS / f"{name}.md").read_text("utf-8"), re.DOTALL)
    example = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted > 10 and not failed
