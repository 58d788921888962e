"""The passes that each mode makes at each effort."""

from typing import NamedTuple

TUNE = dict(t0=1.3,t1=4,t2=8,t3=2.5,t4=.8,t5=5.,t6=.47,t7=4,t8=5,t9=5,t10=10,t11=1,t12=1.03,t13=2,t14=.7,t15=.3,t16=18,t17=.5,t18=0,t19=2,t20=1e9,t21=.2,t22=1.5,t23=0,t24=1.5,t25=3,
  dk=.66,bk=1,rounds=4,adapt=1,ramp=2,half=1.,classicq=13,
  hybrid='P0e9n|P4e2l|P4x2 S S S',adaptive='P0e9|P4e2l|P4e1 P8e0t',classic='P4e0|G P8e0tl|P4e0')


class Pass(NamedTuple):
    kind: str
    radius: int = 0
    exact: bool = True
    reach: int = 0
    turns: bool = False
    learn: bool = False
    maps: bool = True


class Plan(NamedTuple):
    sketch: tuple[Pass, ...]
    opening: tuple[Pass, ...]
    closing: tuple[Pass, ...]


def plan_for(mode: str, effort: int) -> Plan:
    def parse(p):
        if p[0] == "P":
            r, reach = p[1:].strip("tln").replace("x", "e").split("e")
            return Pass("P", int(r), "x" in p, int(reach), "t" in p, "l" in p, "n" not in p)
        return Pass(p[0], int(p[1:] or 0))

    return Plan(*(tuple(map(parse, part.split())) for part in TUNE[mode].split("|")))
