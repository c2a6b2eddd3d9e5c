# The fuller floor, open at 2.00-2.20, 50 up, the specialist alone.
include floor.inc
include open.inc
