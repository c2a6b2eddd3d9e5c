"""Trades a straddle at the money over the web API, on Python's standard library alone. See docs/bots.md.

    export ANTE_URL=http://USER:PASSWORD@HOST:PORT    # ante demo prints this line
    python3 examples/taker.py [CLASS]
"""

import base64
import http.client
import json
import os
import sys
import time
import urllib.error
import urllib.parse
import urllib.request
import uuid
from typing import Any

Row = dict[str, Any]

CONTRACTS = 5
# An id must differ from those of the member's live orders. This one is free again at once, since the order never rests.
ORDER: Row = {"command": "order", "id": time.time_ns() // 1000, "side": "buy", "tif": "ioc"}
TRIES = 30
WORTH_RETRYING = (429, 503, 504)


class Exchange:
    def __init__(self, url: str) -> None:
        parts = urllib.parse.urlsplit(url)
        login, _, address = parts.netloc.rpartition("@")
        self.root = f"{parts.scheme}://{address}/v1/"
        self.authorization = "Basic " + base64.b64encode(login.encode()).decode()

    def call(self, path: str, commands: list[Row] | None = None) -> list[Row]:
        """Every try has the same key, so commands whose answer was lost are not taken twice."""
        headers = {"Authorization": self.authorization, "Content-Type": "application/json", "Idempotency-Key": str(uuid.uuid4())}
        request = urllib.request.Request(self.root + path, None if commands is None else json.dumps(commands).encode(), headers)
        for _ in range(TRIES):
            try:
                with urllib.request.urlopen(request, timeout=30) as answer:
                    rows: list[Row] = json.load(answer)
                    return rows
            except urllib.error.HTTPError as refusal:
                cause = f"{refusal.code}: {json.load(refusal)['error']}"
                if refusal.code not in WORTH_RETRYING:
                    sys.exit(cause)
            except (OSError, http.client.HTTPException) as failure:
                cause = str(failure)
            print(f"trying again after {cause}", file=sys.stderr)
            time.sleep(1)
        sys.exit(f"gave up on {self.root}{path}")


def straddle(market: list[Row]) -> list[Row]:
    """The best prices of the call and the put of the first expiry whose strike is nearest to the underlying."""
    underlying = next((row["price"] for row in market if row["event"] == "underlying"), 0)
    offered = {row["series"]: row for row in market if row["event"] == "abbo" and row["ask"]}

    # A symbol ends with its expiry as YYMMDD, C or P, and its strike in thousandths of a dollar.
    calls = [series for series in offered if series[-9] == "C" and put_of(series) in offered]
    if not calls:
        sys.exit("no call and put of one strike are both offered; is the class open?")
    call = min(calls, key=lambda series: (series[-15:-9], abs(int(series[-8:]) / 1000 - underlying)))
    return [offered[call], offered[put_of(call)]]


def put_of(call: str) -> str:
    return f"{call[:-9]}P{call[-8:]}"


def buy(exchange: Exchange, legs: list[Row]) -> None:
    """Takes the offers. An offer may have moved since it was read, so what is left is tried again at the new one."""
    left = {leg["series"]: CONTRACTS for leg in legs}
    for _ in range(TRIES):
        orders = [ORDER | {"series": leg["series"], "qty": left[leg["series"]], "price": leg["ask"]} for leg in legs if leg["ask"]]
        for event in exchange.call("commands", orders):
            if event["event"] == "rejected":
                sys.exit(f"rejected: {event['reason']}")
            if event["event"] == "fill" and event["rule"] == "taker":
                print(f"bought {event['qty']} {event['series']} at {event['price']:.2f}")
                left[event["series"]] -= event["qty"]
        wanted = [series for series, contracts in left.items() if contracts]
        if not wanted:
            return
        legs = exchange.call(f"market?event=abbo&series={','.join(wanted)}")
    sys.exit(f"could not buy all of it: {left}")


def main() -> None:
    exchange = Exchange(os.environ.get("ANTE_URL") or sys.exit("set ANTE_URL to http://USER:PASSWORD@HOST:PORT"))
    option_class = sys.argv[1] if len(sys.argv) > 1 else "XYZ"
    buy(exchange, straddle(exchange.call(f"market?class={urllib.parse.quote(option_class)}")))
    for position in exchange.call("positions"):
        if position["qty"]:
            print(f"holding {position['qty']} {position['series']}, now {position['mark']:.2f}: {position['unrealized']:+.2f} dollars")


if __name__ == "__main__":
    main()
