"""The words by which a table says how its plants are mounted.

Besides the three mounts, a row may say only half: "ground" rules out a roof, and "fixed" a tracker. The option --mount
then says the rest.
"""

import numpy as np

from siamsun.errors import InputError, notify, some
from siamsun.readers.tables.places import Sites
from siamsun.readers.tables.sites.titles import pattern
from siamsun.readers.tables.words import squashed

_FLOATING = pattern("float(ing)?(pv|solar)?|fpv|(ทุ่น)?ลอยน้ำ")
_SPELLINGS = {
    "rack": pattern(f"(fixed)?(open)?rack|fixedground(mount(ed)?)?|freestanding|carport|canopy|{_FLOATING.pattern}"),
    "roof": pattern("(solar|fixed)?roof(top)?(mount(ed)?)?|(ติดตั้ง)?(บน)?หลังคา|(โซลาร์)?รูฟท็อป"),
    "tracker": pattern("((single|one|1)axis)?track(er|ing)|(single|one|1)axis|hsat|(ติดตาม|หมุนตาม)(ดวงอาทิตย์|แสงอาทิตย์)"),
    "ground": pattern("ground(mount(ed)?)?|(solar)?farm|(ติดตั้ง)?(บน)?พื้น(ดิน)?|โซลาร์ฟาร์ม"),
    "fixed": pattern("fixed(tilt)?"),
}
_TRACKS = dict.fromkeys(("yes", "y", "true", "1", "ใช่"), "tracker")
_TRACKS |= dict.fromkeys(("no", "n", "false", "0", "none", "ไม่", "ไม่ใช่"), "fixed")
# The mount that each half-said one rules out.
_RULED_OUT = {"ground": "roof", "fixed": "tracker"}


def mount_in(label: str, cell: str) -> str:
    """Return the mount in a cell, which may be "ground" or "fixed". `label` names its column in an error."""
    for mount, spellings in _SPELLINGS.items():
        if spellings.fullmatch(squashed(cell)):
            return mount
    raise InputError(f"{label} is {cell!r}: give rack, roof or tracker. A tracker has one level north-south axis.")


def tracking_in(label: str, cell: str) -> str:
    """Return "tracker", or the mount of a plant that does not track, from a cell such as "yes" or "single axis"."""
    return _TRACKS.get(squashed(cell)) or mount_in(label, cell)


def with_tracking(mounts: np.ndarray | None, tracking: np.ndarray) -> np.ndarray:
    """Return the (row,) mounts that follow from a column on tracking, and from any column of mounts beside it."""
    if mounts is None:
        return tracking
    mounts = np.where((tracking == "tracker") | (mounts == ""), tracking, mounts)
    return np.where((mounts == "ground") & (tracking == "fixed"), "rack", mounts)


def settled(mounts: np.ndarray, usual: str) -> np.ndarray:
    """Return the (row,) mounts with each half-said one made the `usual` one or, if it rules that out, a rack."""
    for half_said, ruled_out in _RULED_OUT.items():
        mounts = np.where(mounts == half_said, "rack" if usual == ruled_out else usual, mounts)
    return mounts


def notify_of_floating_plants(sites: Sites, cells: list[str]) -> None:
    """Give a notice of the plants whose cells in the column of mounts say that they float."""
    floats = [bool(_FLOATING.fullmatch(squashed(cell))) for cell in cells]
    if any(floats):
        notify(
            f"{sites.label}: floating plants are taken as open racks on land, without the cooling of the water: "
            f"{some(sites.names[floats])}."
        )
