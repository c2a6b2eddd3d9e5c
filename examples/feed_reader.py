"""Prints an Ante market data feed's ABBOs and trades, recovering lost packets. It follows docs/protocol.md.

It also prints depth and strategies if the daemon has --feed-depth and --feed-strategies.

    ante serve --data data --feed 127.0.0.1:9402
    python3 examples/feed_reader.py 127.0.0.1:9402 http://127.0.0.1:9401
"""

import datetime
import ipaddress
import socket
import struct
import sys
import time
import urllib.request
from collections.abc import Iterator

MOLD_HEADER = struct.Struct(">10sQH")
EVENT_HEADER = struct.Struct("<HBBhqqq")
ABBO_KIND, ABBO = 27, struct.Struct("<12siqiq")
TRADE_KIND, TRADE = 14, struct.Struct("<q12siq")
LEG_KIND, LEG = 52, struct.Struct("<q16s12sBi")
STRATEGY_KIND, STRATEGY = 53, struct.Struct("<q16siqiq")
DEPTH_KIND, DEPTH = 55, struct.Struct("<12sBiq")
SIDES = ("buy", "sell")
END_OF_SESSION = 65_535
RETRY_SECONDS = 0.02
MOST_TRIES = 50


def symbol(raw: bytes) -> str:
    root, days, strike_and_right = struct.unpack("<6sHI", raw)
    expiry = datetime.date(1970, 1, 1) + datetime.timedelta(days=days)
    right = "P" if strike_and_right & 1 else "C"
    return str(root.rstrip(b"\0"), "ascii") + f"{expiry:%y%m%d}{right}{strike_and_right >> 1:08}"


def price(units: int) -> str:
    dollars, rest = divmod(abs(units), 10_000)
    return f"{'-' if units < 0 else ''}{dollars}.{rest:04}"


def blocks(packet: bytes) -> Iterator[bytes]:
    at = MOLD_HEADER.size
    while at + 2 <= len(packet):
        (length,) = struct.unpack_from(">H", packet, at)
        yield packet[at + 2:at + 2 + length]
        at += 2 + length


def follow(udp: socket.socket, http: str, sessions_seen: set[bytes]) -> Iterator[bytes]:
    """Yields a snapshot and then the messages after it, in order. It ends when the reader must start over from a new snapshot."""
    with urllib.request.urlopen(http.rstrip("/") + "/feed/snapshot", timeout=30) as response:
        snapshot = response.read()
    session, wanted, _ = MOLD_HEADER.unpack_from(snapshot)
    sessions_seen.add(session)
    yield from blocks(snapshot)

    held: dict[int, bytes] = {}
    highest, source, has_ended = wanted, None, False
    asked, asked_at, tries = 0, 0.0, 0
    while tries <= MOST_TRIES and not (has_ended and wanted >= highest):
        if source and highest > wanted and (asked != wanted or time.monotonic() - asked_at >= RETRY_SECONDS):
            asked, asked_at, tries = wanted, time.monotonic(), tries + 1 if asked == wanted else 1
            udp.sendto(MOLD_HEADER.pack(session, wanted, min(highest - wanted, 1000)), source)
        try:
            packet, sender = udp.recvfrom(65_535)
            packet_session, first, count = MOLD_HEADER.unpack_from(packet)
        except (socket.timeout, struct.error):
            continue

        if packet_session == session:
            messages = list(blocks(packet))
            held.update((number, message) for number, message in enumerate(messages, first) if number >= wanted)
            highest, source = max(highest, first + len(messages)), sender
            has_ended |= count == END_OF_SESSION
            while wanted in held:
                yield held.pop(wanted)
                wanted += 1
        elif packet_session not in sessions_seen:
            sessions_seen.add(packet_session)
            return


def show(event: bytes) -> None:
    kind = EVENT_HEADER.unpack_from(event)[1]
    if kind == ABBO_KIND:
        series, bid, bid_size, ask, ask_size = ABBO.unpack_from(event, EVENT_HEADER.size)
        print(f"abbo {symbol(series)} {bid_size} @ {price(bid)} / {ask_size} @ {price(ask)}")
    elif kind == TRADE_KIND:
        number, series, at, quantity = TRADE.unpack_from(event, EVENT_HEADER.size)
        print(f"trade {number} {symbol(series)} {quantity} @ {price(at)}")
    elif kind == DEPTH_KIND:
        series, side, at, size = DEPTH.unpack_from(event, EVENT_HEADER.size)
        print(f"depth {symbol(series)} {SIDES[side]} {size} @ {price(at)}")
    elif kind == LEG_KIND:
        number, _, series, side, ratio = LEG.unpack_from(event, EVENT_HEADER.size)
        print(f"strategy {number} leg {SIDES[side]} {ratio} {symbol(series)}")
    elif kind == STRATEGY_KIND:
        number, _, bid, bid_size, ask, ask_size = STRATEGY.unpack_from(event, EVENT_HEADER.size)
        print(f"strategy {number} {bid_size} @ {price(bid)} / {ask_size} @ {price(ask)}")
    sys.stdout.flush()


def listen(address: str) -> socket.socket:
    host, port = address.rsplit(":", 1)
    udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    udp.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4 << 20)
    udp.bind((host, int(port)))
    if ipaddress.ip_address(udp.getsockname()[0]).is_multicast:
        udp.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, socket.inet_aton(host) + bytes(4))
    udp.settimeout(RETRY_SECONDS)
    return udp


def main(address: str, http: str) -> None:
    udp = listen(address)
    print(f"listening on port {udp.getsockname()[1]}", file=sys.stderr, flush=True)
    sessions_seen: set[bytes] = set()
    while True:
        try:
            for event in follow(udp, http, sessions_seen):
                show(event)
        except BrokenPipeError:
            return
        except OSError as failure:
            print(f"no snapshot from {http}: {failure}; trying again", file=sys.stderr)
            time.sleep(1)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("usage: feed_reader.py HOST:PORT http://DAEMON:HTTP-PORT")
    try:
        main(sys.argv[1], sys.argv[2])
    except KeyboardInterrupt:
        pass
