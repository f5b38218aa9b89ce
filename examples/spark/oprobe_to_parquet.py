"""Pipes partitions of paths through oprobe, and writes its reports as Parquet.

    spark-submit oprobe_to_parquet.py paths.txt reports.parquet

Every worker needs oprobe, and must see the files under the paths in the list.
"""

import argparse
import os
import shlex

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

# A value's JSON type follows its property, so it is kept as text; `report` holds the whole line.
COLUMNS = """
    path string,
    format string,
    problems array<struct<severity: string, code: string, message: string>>,
    property_sets array<struct<
        storage: string,
        kind: string,
        properties: array<struct<name: string, type: string, value: string>>
    >>
"""


def reports(spark: SparkSession, paths: str, oprobe: str, partitions: int) -> DataFrame:
    """One row for each file that the list at `paths` names."""
    # Spark gives each task one core. Status 1 only says that a file was bad, and it has its row.
    script = '"$0" show --json --threads 1 --files-from -; [ $? -le 1 ]'
    command = shlex.join(["sh", "-c", script, oprobe])
    listed = spark.sparkContext.textFile(paths).repartition(partitions)
    lines = listed.pipe(command, env={"PATH": os.environ.get("PATH", os.defpath)}, checkCode=True)
    raw = spark.createDataFrame(lines.map(lambda line: (line,)), "report string")
    return raw.select(sql.from_json("report", COLUMNS).alias("parsed"), "report").select(
        "parsed.*", "report"
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("paths", help="a text file with one path on each line")
    parser.add_argument("output", help="the Parquet folder to create")
    parser.add_argument("--oprobe", default="oprobe", help="the program, as the workers find it")
    parser.add_argument("--partitions", type=int, default=64)
    args = parser.parse_args()
    spark = SparkSession.builder.appName("oprobe").getOrCreate()
    reports(spark, args.paths, args.oprobe, args.partitions).write.parquet(args.output)


if __name__ == "__main__":
    main()
