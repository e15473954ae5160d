"""Rebuild the outlines and the elevation grid that ship with the package.

    python scripts/build_geography.py /usr/share/qgis/resources/data/world_map.gpkg

The GeoPackage is Natural Earth's, from Debian's qgis-common. The heights come from the installed pvlib.
"""

import argparse
import json
from pathlib import Path

import h5py
import numpy as np
import pvlib
import shapely
from pyogrio.raw import read

from siamsun.readers.builtin import DATA

# Natural Earth's copy has no Thai names. These are the official ones.
THAI = """
Amnat Charoen=อำนาจเจริญ; Ang Thong=อ่างทอง; Bangkok=กรุงเทพมหานคร; Bueng Kan=บึงกาฬ; Buri Ram=บุรีรัมย์;
Chachoengsao=ฉะเชิงเทรา; Chai Nat=ชัยนาท; Chaiyaphum=ชัยภูมิ; Chanthaburi=จันทบุรี; Chiang Mai=เชียงใหม่;
Chiang Rai=เชียงราย; Chon Buri=ชลบุรี; Chumphon=ชุมพร; Kalasin=กาฬสินธุ์; Kamphaeng Phet=กำแพงเพชร;
Kanchanaburi=กาญจนบุรี; Khon Kaen=ขอนแก่น; Krabi=กระบี่; Lampang=ลำปาง; Lamphun=ลำพูน; Loei=เลย; Lop Buri=ลพบุรี;
Mae Hong Son=แม่ฮ่องสอน; Maha Sarakham=มหาสารคาม; Mukdahan=มุกดาหาร; Nakhon Nayok=นครนายก; Nakhon Pathom=นครปฐม;
Nakhon Phanom=นครพนม; Nakhon Ratchasima=นครราชสีมา; Nakhon Sawan=นครสวรรค์; Nakhon Si Thammarat=นครศรีธรรมราช;
Nan=น่าน; Narathiwat=นราธิวาส; Nong Bua Lam Phu=หนองบัวลำภู; Nong Khai=หนองคาย; Nonthaburi=นนทบุรี;
Pathum Thani=ปทุมธานี; Pattani=ปัตตานี; Phangnga=พังงา; Phatthalung=พัทลุง; Phayao=พะเยา; Phetchabun=เพชรบูรณ์;
Phetchaburi=เพชรบุรี; Phichit=พิจิตร; Phitsanulok=พิษณุโลก; Phra Nakhon Si Ayutthaya=พระนครศรีอยุธยา; Phrae=แพร่;
Phuket=ภูเก็ต; Prachin Buri=ปราจีนบุรี; Prachuap Khiri Khan=ประจวบคีรีขันธ์; Ranong=ระนอง; Ratchaburi=ราชบุรี;
Rayong=ระยอง; Roi Et=ร้อยเอ็ด; Sa Kaeo=สระแก้ว; Sakon Nakhon=สกลนคร; Samut Prakan=สมุทรปราการ;
Samut Sakhon=สมุทรสาคร; Samut Songkhram=สมุทรสงคราม; Saraburi=สระบุรี; Satun=สตูล; Si Sa Ket=ศรีสะเกษ;
Sing Buri=สิงห์บุรี; Songkhla=สงขลา; Sukhothai=สุโขทัย; Suphan Buri=สุพรรณบุรี; Surat Thani=สุราษฎร์ธานี;
Surin=สุรินทร์; Tak=ตาก; Trang=ตรัง; Trat=ตราด; Ubon Ratchathani=อุบลราชธานี; Udon Thani=อุดรธานี;
Uthai Thani=อุทัยธานี; Uttaradit=อุตรดิตถ์; Yala=ยะลา; Yasothon=ยโสธร
"""


def build_provinces(world_map: Path) -> None:
    thai = dict(pair.strip().split("=") for pair in THAI.split(";"))
    _, _, wkb, (_, names) = read(world_map, layer="states_provinces", columns=["iso_a2", "name"], where="iso_a2='TH'")
    shapes = dict(zip((name.removesuffix(" Metropolis") for name in names), shapely.from_wkb(wkb), strict=True))
    features = [
        {
            "type": "Feature",
            "properties": {"name": name, "name_th": thai[name]},
            "geometry": shapely.transform(shapes[name], lambda points: points.round(4)).__geo_interface__,
        }
        for name in sorted(shapes)
    ]
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False, separators=(",", ":")) for feature in features)
    (DATA / "provinces.geojson").write_text(
        f'{{"type":"FeatureCollection","features":[\n{lines}\n]}}\n', encoding="utf-8"
    )


def build_elevation() -> None:
    """pvlib stores 28 m steps from −450 m, and 255 for the sea. Ours start at its step for −2 m, taken as zero."""
    with h5py.File(Path(pvlib.__file__).parent / "data" / "Altitude.h5") as file:
        steps = file["Altitude"][(90 - 26) * 12 : (90 + 26) * 12].astype(int)
    np.savez_compressed(
        DATA / "elevation.npz", steps=np.where(steps == 255, 0, np.maximum(steps - 16, 0)).astype(np.uint8)
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("world_map", type=Path)
    build_provinces(parser.parse_args().world_map)
    build_elevation()
