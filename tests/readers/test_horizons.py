"""Skylines as other programs write them, and faults that must not pass."""

import numpy as np
import pandas as pd
import pytest

from siamsun import InputError, Notice
from siamsun.readers.horizons import read_horizon


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("A ridge (PVsyst azimuths)\n-180 1.5\n-90 10\n0 4\n90 20\n", "ridge.txt"),
        ("Surveyed in 2024 at 18.8 99.0\r\n-180;1,5\r\n-90;10\r\n0;4\r\n90;20\r\n", "ridge.HOR"),
        ("0 1.5\n90 10\n180 4\n270 20\n", "compass.hor"),
        ("azimuth (0 = south),elevation\n0,4\n90,20\n180.0001,1.5\n270,10\n", "a.csv"),
        ("Azimuth (0-360; North=0),Elevation (0-90)\n0,1.5\n90,10\n180,4\n270,20\n", "a.csv"),
        ("azimuth,elevation\ndeg,deg\n0,1.5\n90,10\n180,4\n270,20\n", "a.csv"),
        ("Azimuth [°] Height [°]\n0 1.5\n90 10\n180 4\n270 20\n", "a.txt"),
        ("direction,elevation\nN,1.5\nE,10\nS,4\nW,20\n", "a.csv"),
        ("N,1.5\nE,10\nS,4\nW,20\n", "a.csv"),
        ("what\tazimuth\televation\ntree\t0\t1.5\n\t90\t10\nhill\t180\t4\n\t270\t20\n", "a.tsv"),
        ("# taken from the south corner, counterclockwise\n0,1.5\n90,10\n180,4\n270,20\n", "a.csv"),
        ("# azimuth from north, not from south\n0,1.5\n90,10\n180,4\n270,20\n", "a.csv"),
        (
            "Compass Heading (0-360; North=0; East=90),Southerly Oriented Azimuth (south=0),"
            "Average Elevation (0-90) Session\n0,-180,1.5\n90,-90,10\n180,0,4\n270,90,20\n",
            "ObstructionElevations.csv",
        ),
        ("azimuth (S 0°),elevation\n-180,1.5\n-90,10\n0,4\n90,20\n", "a.csv"),
        ("มุมทิศ (ใต้=0),มุมเงย\n-180,1.5\n-90,10\n0,4\n90,20\n", "a.csv"),
        ("-180,1.5\n-90,10\n0,4\n90,20\n# azimuth 0 = south\n", "a.csv"),
        ("1.5\n10\n4\n20\n", "pvgis.txt"),
        ("height\n1,5\n10\n4\n20\n", "pvgis.txt"),
        ("1.5,10,4,20\n", "list.txt"),
    ],
)
def test_each_layout_gives_the_same_skyline(saved, text, name):
    np.testing.assert_allclose(read_horizon(saved(text, name)), [[0, 90, 180, 270], [1.5, 10, 4, 20]], atol=1e-3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("azimuth,elevation\n180,35 (hill)\n270,0\n0,0\n90,0\n", r"row 2: the elevation is '35 \(hill\)'"),
        ("azimuth,elevation\n180,\n270,0\n0,0\n90,0\n", "row 2: the elevation is ''"),
        ("azimuth,elevation\nhill,tall\n270,0\n0,0\n90,0\n", "row 2: the azimuth is 'hill'"),
        ("180,35?\n270,0\n0,0\n90,0\n", r"row 1: the elevation is '35\?'"),
        ("18O,35\n270,0\n0,0\n90,0\n", "row 1: the azimuth is '18O'"),
        ("l0\n5\n5\n5\n5\n", "row 1: the elevation is 'l0'"),
        ("0\n5\n?\n5\n5\n", r"row 3: the elevation is '\?'"),
        ("0\n5\n\n5\n5\n", "row 3 has no elevation"),
        ("azimuth,height (m)\n0,12\n180,30\n", r"'height \(m\)' is not in degrees"),
        ("azimuth,elevation\ndeg,%\n0,12\n180,30\n", "'%' is not in degrees"),
        ("azimuth (counterclockwise),elevation\n0,12\n90,30\n", "anticlockwise"),
        ("2,5\n25,5\n30,5\n4,5\n", "decimal commas"),
        ("azimuth,height,distance\n0,12,40\n180,30,50\n", "heights and distances"),
        ("azimuth,elevation\n# 12, 14\n", "no row"),
    ],
)
def test_no_row_is_dropped_or_misread(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_horizon(saved(text))


@pytest.mark.parametrize(
    "frame", [pd.DataFrame([1.5, 10, 4, 20]), pd.DataFrame({"elevation": [10, 4, 20, 1.5]}, index=[90, 180, 270, 0])]
)
def test_a_dataframes_labels_are_no_heights_and_its_index_may_be_the_azimuths(frame):
    np.testing.assert_allclose(read_horizon(frame), [[0, 90, 180, 270], [1.5, 10, 4, 20]], atol=1e-3)


def test_an_obstacle_without_ends_gets_a_notice(saved):
    with pytest.warns(Notice, match="no point in the 330°"):
        read_horizon(saved("azimuth,elevation\n120,30\n150,30\n"))
