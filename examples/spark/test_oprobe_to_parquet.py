"""Runs the job in Spark's local mode, on loopback. OPROBE names the program."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from oprobe_to_parquet import reports
from pyspark.sql import SparkSession

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"


def local_spark():
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false")
    builder = builder.config("spark.driver.host", "127.0.0.1").config(
        "spark.driver.bindAddress", "127.0.0.1"
    )
    return builder.config("spark.ui.showConsoleProgress", "false").getOrCreate()


class JobTest(unittest.TestCase):
    def test_rows_equal_a_plain_run(self):
        oprobe = os.environ["OPROBE"]
        paths = [
            *sorted(path for path in FIXTURES.iterdir() if path.is_file()),
            FIXTURES / "missing 文書.doc",
        ]
        with tempfile.TemporaryDirectory() as folder, local_spark() as spark:
            listing, parquet = Path(folder, "paths.txt"), str(Path(folder, "out"))
            listing.write_text("".join(f"{path}\n" for path in paths), encoding="utf-8")
            reports(spark, str(listing), oprobe, 3).write.parquet(parquet)
            rows = {row.path: row for row in spark.read.parquet(parquet).collect()}
            plain = subprocess.run(
                [oprobe, "show", "--json", "--files-from", listing],
                capture_output=True,
                check=False,
            )

        expected = [json.loads(line) for line in plain.stdout.splitlines()]
        self.assertEqual(len(rows), len(paths))
        self.assertEqual([json.loads(rows[str(path)].report) for path in paths], expected)
        for report in expected:
            row = rows[report["path"]]
            self.assertEqual(row.format, report["format"])
            self.assertEqual([problem.asDict() for problem in row.problems], report["problems"])
            names = [
                [item["name"] for item in found["properties"]]
                for found in report.get("property_sets", [])
            ]
            self.assertEqual(
                [[item.name for item in found.properties] for found in row.property_sets or []],
                names,
            )


if __name__ == "__main__":
    unittest.main()
