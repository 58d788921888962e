"""The passes that each mode makes at each effort."""

from typing import NamedTuple

TUNE = dict(t0=1.3,t1=2,t2=5,t3=3.,t4=1.,t5=5.,t6=.35,t7=3,t8=5,t9=5,t10=10,t11=1,t12=1.03,t13=2,t14=0,t15=1,t16=14,t17=0,t18=0,t19=0,t20=0,t21=0,
  dk=.62,bk=1.,rounds=4,adapt=1,inertia=1.,ramp=1,mix=0.,half=1.,cw=1.,classicq=13,
  hybrid='P0e9|P4e2|P8x2 R8 S0 S0',adaptive='P4e9|P8e2|P8e2 R16 R8 S0',classic='R8|G|R8 R8 S0')


class Pass(NamedTuple):
    kind: str
    radius: int = 0
    exact: bool = True
    reach: int = 0


class Plan(NamedTuple):
    sketch: tuple[Pass, ...]
    opening: tuple[Pass, ...]
    closing: tuple[Pass, ...]


def plan_for(mode: str, effort: int) -> Plan:
    def parse(p):
        if p[0] == "P":
            r, reach = p[1:].replace("x", "e").split("e")
            return Pass("P", int(r), "x" in p, int(reach))
        return Pass(p[0], int(p[1:] or 0))

    return Plan(*(tuple(map(parse, part.split())) for part in TUNE[mode].split("|")))
