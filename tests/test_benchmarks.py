import subprocess
import sys
from pathlib import Path


def test_a_quick_run_reports_each_topic_with_its_targets():
    command = [sys.executable, "-m", "benchmarks", "calls", "streams", "--quick"]
    result = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr
    assert [line for line in result.stdout.splitlines() if not line.startswith(" ")] == ["calls", "streams"]
    assert "(at most 5: " in result.stdout
