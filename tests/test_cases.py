"""Each file of cases/ holds one command a line. A command must be accepted, unless a comment at its end says more:

`rejected: CODE`, with `at: TEXT` for the span and `says: TEXT` for part of the message; or `gives:`, `type:` and
`essence:` for the printed results. Several are joined by `;;`.
"""

import re
from pathlib import Path

import pytest

from bull_engine import Session

CASES = sorted((Path(__file__).parent / "cases").glob("*.bull"))
NOTE = re.compile(r"\(\* ((?:rejected|gives|type|essence):.*) \*\)$")
SMALL_BUDGET = 200_000


def observed(result, line, expected):
    if error := result.error:
        says = expected.get("says", "")
        return {
            "rejected": error.code,
            "at": line[error.span.column - 1 : error.span.end_column - 1],
            "says": says if says and says in error.message else error.message,
        }
    return {"gives": result.term, "type": result.type, "essence": result.essence}


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_cases(path):
    lines = path.read_text("utf-8").splitlines()
    faults = []
    results = Session(budget=SMALL_BUDGET).run_file(path)
    for result in results:
        line = lines[result.line - 1]
        note = NOTE.search(line)
        expected = dict(part.split(": ", 1) for part in note[1].split(" ;; ")) if note else {}
        found = observed(result, line, expected)
        if result.ok == ("rejected" in expected) or any(found.get(key) != value for key, value in expected.items()):
            faults.append(f"{path.name}:{result.line}: {line}\n    {found}")
    assert not faults, "\n".join(faults)
    assert len(results) == sum(not line.startswith("(*") for line in lines)
