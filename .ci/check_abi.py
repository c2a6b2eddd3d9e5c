"""Runs the comparison program on the native library, with a small workload that gives every kind of report."""

import hashlib
import struct
import subprocess
import sys
import tempfile

NEW, CANCEL, MODIFY = range(3)
BUY, SELL = range(2)
LARGE_ID = 1 << 40

# Type, side, immediate, quantity, id and price in ticks; then the reports, in their canonical form.
STEPS: list[tuple[tuple[int, int, int, int, int, int], list[str]]] = [
    ((NEW, SELL, 0, 10, 1, 201), ["0,0,1,1,201,10"]),
    ((NEW, SELL, 0, 20, 2, 200), ["0,1,1,2,200,20"]),
    ((NEW, BUY, 1, 35, 3, 202), ["0,2,0,3,202,35", "1,2,200,20,2,3", "1,2,201,10,1,3", "2,2,0,3,202"]),
    ((CANCEL, SELL, 0, 0, 1, 0), ["4,3,1"]),
    ((MODIFY, SELL, 0, 5, 2, 199), ["5,4,2"]),
    ((NEW, BUY, 0, 7, LARGE_ID, 198), [f"0,5,0,{LARGE_ID},198,7"]),
    ((NEW, SELL, 0, 3, 5, 199), ["0,6,1,5,199,3"]),
    ((MODIFY, BUY, 0, 8, LARGE_ID, 199), [f"1,7,199,3,5,{LARGE_ID}", f"3,7,0,{LARGE_ID},199,8"]),
    ((CANCEL, BUY, 0, 0, LARGE_ID, 0), [f"2,8,0,{LARGE_ID},199"]),
]


def main(compare: str, library: str) -> int:
    sha256 = hashlib.sha256("\n".join(line for _, lines in STEPS for line in lines).encode()).hexdigest()
    with tempfile.NamedTemporaryFile() as workload:
        workload.write(struct.pack("<QII", 0x4D4542575F303031, 1, len(STEPS)))
        for sequence, ((kind, side, immediate, quantity, order_id, ticks), _) in enumerate(STEPS):
            workload.write(struct.pack("<BBBxIQQq8x", kind, side, immediate, quantity, sequence, order_id, ticks))
        workload.flush()
        return subprocess.call([compare, "--rounds", "1", "--sha256", sha256, workload.name, library])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2]))
