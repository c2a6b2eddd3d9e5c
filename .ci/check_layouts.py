"""Checks that each file in a folder of chain layouts imports as the folder's README.md says."""

import re
import subprocess
import sys
from pathlib import Path

Quotes = dict[str, tuple[str, ...]]

ANSWER = re.compile(r"\| (\w+) \| (\S+) x (\S+) \| (\d+) x (\d+) \|")
QUOTE = re.compile(r"^quote .*series=(\w+) bid=(\S+) bid-size=(\d+) ask=(\S+) ask-size=(\d+)", re.MULTILINE)


def calls(root: str, *markets: str) -> Quotes:
    """From markets such as `45 5.10 5.30`."""
    return {f"{root}270115C{int(strike) * 1000:08}": (bid, ask, "10", "10") for strike, bid, ask in map(str.split, markets)}


# The files whose answer is not the README's table.
OTHERS: dict[str, Quotes] = {
    "barchart-weekly.csv": calls("SPX", "4500 5.10 5.30", "5000 2.05 2.20", "5500 0.55 0.65")
    | calls("SPXW", "4500 5.20 5.40", "5000 2.15 2.30", "5500 0.65 0.75"),
    "deribit-high-strike.csv": calls("BTC", "80000 0.15 0.16", "90000 0.09 0.10", "95000 0.06 0.07"),
    "pandas-columns.json": calls("XYZ", "45 5.10 5.30", "50 2.05 2.20", "55 0.55 0.65", "60 0.20 0.30", "65 0.05 0.10"),
}
WITHOUT_SIZES = {"cboe-bare-symbols.csv", "tradier.json", "yahoo-raw-fmt.json"}
LEFT_OUT = {"deribit-high-strike.csv": "left out 2 rows whose strike is over 99,999"}


def main(folder: Path, ante: list[str]) -> None:
    table: Quotes = {series: tuple(quote) for series, *quote in ANSWER.findall((folder / "README.md").read_text())}
    files = sorted(path for path in folder.iterdir() if path.name != "README.md")
    problems = []
    for path in files:
        unsized: Quotes = {series: (*quote[:2], "10", "10") for series, quote in table.items()}
        expected = OTHERS.get(path.name, unsized if path.name in WITHOUT_SIZES else table)
        result = subprocess.run([*ante, "import", str(path)], capture_output=True, text=True, check=False)
        quotes = {series: (bid, ask, bid_size, ask_size) for series, bid, bid_size, ask, ask_size in QUOTE.findall(result.stdout)}
        left_out = LEFT_OUT[path.name] in result.stderr if path.name in LEFT_OUT else "left out" not in result.stderr
        if quotes != expected or not left_out:
            problems.append(f"{path.name} gave {quotes}, not {expected}: {result.stderr}")
    if problems or not table or not files:
        sys.exit("\n".join([*problems, f"{len(problems)} problems in {len(files)} files"]))
    print(f"{len(files)} layouts import as they should")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
