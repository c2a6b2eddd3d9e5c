# What the other scripts here start from: one class with one call, and its members, before the open.
class id=XYZ
series id=XYZ270115C00050000
member id=SPEC role=specialist
member id=T1 role=trader
member id=T2 role=trader
member id=BRK role=broker
member id=FB role=floor-broker
assign member=SPEC class=XYZ
assign member=T1 class=XYZ
assign member=T2 class=XYZ
start-day date=2027-01-04
default series=XYZ270115C00050000
