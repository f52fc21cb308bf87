"""The examples of the documentation run."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT


@pytest.mark.parametrize("page", ["python.md", "python-models.md"])
def test_the_examples_of_a_page_run(page: str, tmp_path: Path) -> None:
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    assert examples
    (tmp_path / "page.py").write_text("\n".join(examples))
    output = subprocess.run(
        [sys.executable, tmp_path / "page.py"], cwd=ROOT, check=True, stdout=subprocess.PIPE
    )
    assert len(output.stdout.splitlines()) >= len(examples)
