# trips.py
import csv
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any


def graphdist(job: str, **flags: object) -> dict[str, Any]:
    """Runs a job and returns its summary. from_="a.csv" stands for --from a.csv."""
    command = ["graphdist", job, "--quiet", "--summary=-"]
    command += [f"--{name.rstrip('_').replace('_', '-')}={value}" for name, value in flags.items()]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"graphdist ended with {done.returncode}: {done.stderr.strip()}")
    summary: dict[str, Any] = json.loads(done.stdout)
    return summary


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        roads, trips, result = (Path(folder, name) for name in ("roads.csv", "trips.csv", "result.csv"))
        roads.write_text("source,target,minutes,km\nA,B,10,4\nA,C,3,6\nC,B,3,6\n")
        trips.write_text("source,target\nA,B\n")
        summary = graphdist(
            "pairs", from_=roads, weight="minutes", sum="km", pairs=trips, paths=True, to=result, raw_csv=True
        )
        print(summary["statuses"]["ok"], "trip has a route")
        with result.open(newline="", encoding="utf-8") as rows:
            for row in csv.DictReader(rows):
                if row["status"] == "ok":
                    print(json.loads(row["path"]), row["distance"], "minutes", row["sum_km"], "km")


if __name__ == "__main__":
    main()
