"""Prints how many tests passed and how many did not, from a folder of .trx files. A skipped test did not."""

import sys
from pathlib import Path
from xml.etree import ElementTree


def main(folder: Path) -> None:
    results = [result.attrib for path in folder.glob("*.trx") for result in ElementTree.parse(path).iterfind(".//{*}UnitTestResult")]
    if not results:
        sys.exit(f"no test results in {folder}")

    bad = [result for result in results if result["outcome"] != "Passed"]
    for result in bad:
        print(f"{result['outcome']}: {result['testName']}", file=sys.stderr)
    print(len(results) - len(bad), len(bad))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
