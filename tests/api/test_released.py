"""Programs, files and settings of earlier releases go on working. `judgments.jsonl` is what 0.1.0 said of its files."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from app.driving import open_app
from bull_engine import Session

RELEASE = Path(__file__).parent / "release_0_1"


@pytest.mark.parametrize(
    ("program", "verdict"), [("library_0_1.py", "released API ok"), ("library_0_2.py", "24 passed")]
)
def test_a_program_for_an_earlier_release(program, verdict):
    done = subprocess.run([sys.executable, Path(__file__).parent / program], capture_output=True, text=True)
    assert done.stdout.startswith(verdict), done.stdout + done.stderr


def test_files_of_0_1_0_mean_what_they_did():
    results = [result for path in sorted(RELEASE.glob("*.bull")) for result in Session().run_file(path)]
    assert all(result.ok for result in results)
    found = [[Path(each.file).name, each.line, each.term, each.type, each.essence] for each in results if each.term]
    assert found == [json.loads(line) for line in (RELEASE / "judgments.jsonl").read_text("utf-8").splitlines()]


async def test_settings_keys_and_a_theme_of_0_1_0(tmp_path):
    shutil.copytree(RELEASE / "config", tmp_path / "config")
    async with open_app(tmp_path, "Axiom a : Type.\nCompute (fun f : a -> a => f) (fun x => x).\n") as bull:
        assert bull.app.look.theme.name == "mine" and ".toml" not in bull.screen()
        await bull.press("ctrl+end", "tab", "f10")
        assert bull.path.read_text().endswith("\n    ")
        await bull.move_to("Compute")
        await bull.press("f4", "l")
        assert "1/1" in bull.screen("stepper") and "λ" in bull.screen("stepper")
