"""Keeps a bid and an offer in one series over the web API's stream, and resumes when the connection is lost. See docs/bots.md.

    pip install websockets
    export ANTE_URL=http://USER:PASSWORD@HOST:PORT    # ante demo prints this line
    python3 examples/market_maker.py [SERIES]

It quotes with orders, which a broker may send too. It joins the best prices, and stops a side at a limit on the inventory
that it has gathered since it started.
"""

import asyncio
import contextlib
import json
import os
import sys
import uuid
from dataclasses import dataclass, field
from typing import Any

import websockets
import websockets.exceptions

Row = dict[str, Any]
connect = websockets.connect  # type: ignore[attr-defined]  # Older releases hide it from type checkers.

SIZE = 10
MOST_INVENTORY = 50
ORDER_IDS = {"buy": 1001, "sell": 1002}
BEST = {"buy": ("bid", "bid-size"), "sell": ("ask", "ask-size")}
SIGNS = {"buy": 1, "sell": -1}


@dataclass
class Order:
    price: float
    leaves: int


@dataclass
class Maker:
    """All that the bot knows. It is made only from the stream's events, so it is right again once a resumed stream has caught up."""

    series: str
    next_event: int | None = None
    is_synced: bool = False
    awaited_note: str | None = None
    abbo: Row | None = None
    orders: dict[str, Order] = field(default_factory=dict)
    inventory: int = 0

    def apply(self, event: Row) -> None:
        kind = event["event"]
        if "next" in event:
            self.next_event = event["next"]
        elif event.get("n"):
            self.next_event = event["n"] + 1

        if kind == "synced":
            self.is_synced = True
            print(f"in step at event {self.next_event}, with an inventory of {self.inventory}", flush=True)
        elif kind == "error":
            raise StreamError(event["status"], event["error"])
        elif kind == "noted" and event["ref"] == self.awaited_note:
            self.awaited_note = None
        elif kind == "rejected" and event.get("id") in ORDER_IDS.values() and event["reason"] not in ("unknown-order", "duplicate-id"):
            print(f"rejected: {event['reason']}", file=sys.stderr)
            self.abbo = None
        elif event.get("series") == self.series:
            self.apply_to_series(kind, event)

    def apply_to_series(self, kind: str, event: Row) -> None:
        side = event.get("side", "")
        if kind in ("abbo", "phase"):
            self.abbo = event if kind == "abbo" else None
        elif kind == "delisted":
            sys.exit(f"{self.series} has expired")
        elif event.get("id", 0) != ORDER_IDS.get(side):
            return
        elif kind in ("resting", "accepted", "replaced"):
            self.orders[side] = Order(event["price"], event["leaves"])
        elif kind in ("fill", "cancelled"):
            self.orders[side].leaves = event["leaves"]
            if not event["leaves"]:
                del self.orders[side]

        if kind in ("fill", "fill-busted"):
            self.inventory += SIGNS[side] * event["qty"] * (1 if kind == "fill" else -1)
            print(f"{kind}: {side} {event['qty']} at {event['price']:.2f}; inventory {self.inventory}", flush=True)

    def commands(self) -> list[Row]:
        """What to send now. A note goes last, and nothing more is sent until it is echoed, so no decision rests on stale orders."""
        if not self.is_synced or self.awaited_note or not self.abbo:
            return []
        commands = [command for side in ORDER_IDS if (command := self.command_for(side, self.abbo))]
        if commands:
            self.awaited_note = uuid.uuid4().hex
            commands.append({"command": "note", "ref": self.awaited_note})
        return commands

    def command_for(self, side: str, abbo: Row) -> Row | None:
        price, size = (abbo[key] for key in BEST[side])
        order, order_id = self.orders.get(side), ORDER_IDS[side]
        has_room = SIGNS[side] * self.inventory + SIZE <= MOST_INVENTORY
        if order is None:
            new = {"command": "order", "id": order_id, "series": self.series, "side": side, "qty": SIZE, "price": price}
            return new if price and has_room else None

        # If it is alone at the best price, the others have moved away, and so should it.
        if not price or (order.price == price and order.leaves >= size):
            return {"command": "cancel", "id": order_id}
        return None if order.price == price else {"command": "replace", "id": order_id, "leaves": order.leaves, "price": price}


class StreamError(Exception):
    def __init__(self, status: int, cause: str) -> None:
        super().__init__(f"{status}: {cause}")
        self.status = status


async def choose_series(url: str) -> str:
    """The series of XYZ's first expiry whose offer is nearest to two dollars."""
    offers: dict[str, float] = {}
    async with connect(f"{url}?class=XYZ") as stream:
        async for message in stream:
            events = json.loads(message)
            offers |= {event["series"]: event["ask"] for event in events if event["event"] == "abbo" and event["bid"]}
            if offers and any(event["event"] in ("synced", "progress") for event in events):
                break
    return min(offers, key=lambda series: (series[-15:-9], abs(offers[series] - 2)))


async def trade(url: str, maker: Maker) -> None:
    """Runs one connection. The first starts from the present state, and a later one from the first event that was not seen."""
    maker.is_synced, maker.awaited_note = False, None
    if maker.next_event is None:
        maker.orders.clear()
    resume = "" if maker.next_event is None else f"&from={maker.next_event}"
    async with connect(f"{url}?series={maker.series}{resume}") as stream:
        try:
            async for message in stream:
                for event in json.loads(message):
                    maker.apply(event)
                if commands := maker.commands():
                    await stream.send(json.dumps(commands))
        except asyncio.CancelledError:
            await stream.send(json.dumps([{"command": "cancel", "id": ORDER_IDS[side]} for side in ORDER_IDS]))
            raise


def status_of(failure: Exception) -> int:
    """The HTTP status of a refusal, or else 503. Releases of websockets keep it in different places."""
    return int(getattr(failure, "status", 0) or getattr(getattr(failure, "response", failure), "status_code", 503))


async def main() -> None:
    root = os.environ.get("ANTE_URL") or sys.exit("set ANTE_URL to http://USER:PASSWORD@HOST:PORT")
    url = f"ws{root.removeprefix('http').rstrip('/')}/v1/stream"
    maker = Maker(sys.argv[1].upper()) if len(sys.argv) > 1 else None
    while True:
        try:
            maker = maker or Maker(await choose_series(url))
            print(f"making a market in {maker.series}", flush=True)
            await trade(url, maker)
        except (OSError, asyncio.TimeoutError, websockets.exceptions.WebSocketException, StreamError) as failure:
            if status_of(failure) < 429:
                sys.exit(str(failure))
            print(f"connecting again after: {failure}", file=sys.stderr)
        await asyncio.sleep(1)


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(main())
