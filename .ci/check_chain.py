"""Checks that an imported chain opens at its file's prices. It reads the file by itself, and only one with OSI symbols."""

import csv
import json
import re
import subprocess
import sys
from decimal import Decimal

Quotes = dict[str, tuple[Decimal, Decimal]]

SYMBOL = re.compile(r"[A-Z][A-Z0-9]{0,5}\d{6}[CP]\d{8}")


def quotes_in(path: str) -> Quotes:
    with open(path, newline="", encoding="utf-8-sig") as file:
        rows = csv.reader(file)
        header = next(names for names in ([cell.strip().lower() for cell in row] for row in rows) if "bid" in names)
        quotes = {
            cell: (Decimal(row[header.index("bid", column)] or 0), Decimal(row[header.index("ask", column)] or 0))
            for row in rows
            for column, cell in enumerate(row)
            if SYMBOL.fullmatch(cell)
        }
    return {series: (bid, ask) for series, (bid, ask) in quotes.items() if ask > bid}


def main(path: str, ante: list[str]) -> None:
    script = subprocess.check_output([*ante, "import", path])
    lines = subprocess.check_output([*ante, "run", "-", "--format", "json"], input=script).splitlines()
    events = [json.loads(line, parse_float=Decimal) for line in lines]
    abbos: Quotes = {event["series"]: (event["bid"], event["ask"]) for event in events if event["event"] == "abbo"}

    quotes = quotes_in(path)
    problems = [str(event) for event in events if event["event"] == "rejected"]
    problems += [f"{series} opened at {abbos.get(series)}, not {quote}" for series, quote in quotes.items() if abbos.get(series) != quote]
    if problems or not quotes:
        sys.exit("\n".join([*problems[:10], f"{len(problems)} problems in {len(quotes)} series"]))
    print(f"{len(quotes)} series opened at the file's prices")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
