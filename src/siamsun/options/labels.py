"""What a dialog calls each option, with its unit and its default, in English and Thai. The Thai is model-translated."""

# For each option: its English label, its Thai label and its Thai help.
LABELS = {
    "res": ("Cell size", "ขนาดเซลล์", "หน่วยเป็นองศา หรือเป็นหน่วยของระบบพิกัดที่เลือก เช่น เมตรสำหรับ UTM"),
    "bbox": ("Extent", "ขอบเขต", "กรอบของแผนที่ หากเว้นว่างจะใช้ทั้งพื้นที่"),
    "region": ("Polygons", "ชั้นข้อมูลรูปหลายเหลี่ยม", "พื้นที่ที่ต้องการคำนวณ ใช้แทนการเลือกจังหวัด"),
    "province": ("Province", "จังหวัด", "จังหวัดที่ต้องการคำนวณ ใช้แทนชั้นข้อมูลรูปหลายเหลี่ยม"),
    "where": ("Filter of the polygons, in SQL", "เงื่อนไข SQL สำหรับเลือกรูป", "เช่น name = 'ปากช่อง'"),
    "mask": ("Leave cells outside the region empty", "เว้นเซลล์นอกพื้นที่", "เซลล์ที่อยู่นอกพื้นที่จะไม่มีค่า"),
    "crs": ("CRS", "ระบบพิกัด", "ระบบพิกัดของกริด เช่น EPSG:32647 สำหรับ UTM โซน 47N"),
    "like": ("Grid of this raster", "ใช้กริดของราสเตอร์นี้", "ใช้ระบบพิกัด ขอบเขต และเซลล์ตามราสเตอร์นี้"),
    "sites": (
        "Points, or plots of land",
        "ชั้นข้อมูลจุดหรือแปลงที่ดิน",
        "ตำแหน่งที่ต้องการรายงาน ฟิลด์ เช่น มุมเอียง และ ทิศ จะใช้กับแถวนั้น ๆ",
    ),
    "name_field": ("Field of names", "ฟิลด์ชื่อ", "ฟิลด์ที่เก็บชื่อของแต่ละรูป"),
    "dem": (
        "DEM for climate and air only: casts no shade",
        "DEM สำหรับภูมิอากาศเท่านั้น ไม่ทอดเงา",
        "ราสเตอร์ความสูงที่ใช้ปรับแผนที่รังสีและอุณหภูมิอากาศ ไม่ใช้คำนวณเงา",
    ),
    "terrain": ("DEM that casts shade on the sites", "DEM ที่ทอดเงาบังจุด", "ราสเตอร์ความสูงที่ใช้หาเส้นขอบฟ้าของแต่ละจุด"),
    "horizon": ("Table of the skyline", "ตารางเส้นขอบฟ้า", "มุมทิศและมุมเงยของเส้นขอบฟ้า หน่วยเป็นองศา"),
    "reach": ("Reach of shadows", "ระยะของเงา", "ระยะไกลสุดที่นับเงาของภูมิประเทศ"),
    "height_units": ("Unit of the DEM's heights", "หน่วยความสูงของ DEM", "เมตร (m) หรือฟุต (ft)"),
    "elevation": ("Height of the site", "ความสูงของจุด", "ใช้คำนวณอุณหภูมิอากาศ ใช้ได้เมื่อมีจุดเดียว"),
    "stations": ("Station table", "ตารางสถานี", "ชื่อตารางที่มีให้ หรือที่อยู่ไฟล์ของคุณ"),
    "measured": ("Your own sensors", "ข้อมูลจากเซนเซอร์ของคุณ", "รังสีที่วัดได้ ซึ่งจะปรับแผนที่ในบริเวณใกล้เคียง"),
    "reference": ("Long reference records", "ข้อมูลอ้างอิงระยะยาว", "ข้อมูลดาวเทียมที่ใช้เทียบข้อมูลช่วงสั้นกับระยะยาว"),
    "background": ("Background raster", "ราสเตอร์พื้นหลัง", "รูปแบบของรังสีระยะยาวที่ให้รายละเอียดแก่แผนที่"),
    "method": ("Interpolation", "วิธีประมาณค่าในช่วง", "คริกิง (kriging) หรือถ่วงน้ำหนักผกผันกับระยะทาง (idw)"),
    "drift": ("Follow elevation and background", "ปรับตามความสูงและพื้นหลัง", "ให้คริกิงปรับตามความสูง ละติจูด และพื้นหลัง"),
    "model": ("Model", "แบบจำลอง", "แบบจำลองรังสีดวงอาทิตย์"),
    "skip_invalid": ("Skip impossible values", "ข้ามค่าที่เป็นไปไม่ได้", "ทำงานต่อโดยไม่ใช้ค่าที่ผิด และแจ้งจำนวน"),
    "start": ("First day, YYYY-MM-DD", "วันแรก, ปี ค.ศ.-เดือน-วัน", "วันแรกของช่วงเวลา ใช้ปีคริสต์ศักราช"),
    "end": ("Last day, YYYY-MM-DD", "วันสุดท้าย, ปี ค.ศ.-เดือน-วัน", "วันสุดท้ายของช่วงเวลา ใช้ปีคริสต์ศักราช"),
    "years": ("Length of the period", "ความยาวของช่วงเวลา", "ใช้เมื่อไม่ระบุวันสุดท้าย"),
    "step": ("Time step", "ช่วงเวลาของแต่ละค่า", "รายชั่วโมง รายวัน รายเดือน หรือรายปี"),
    "vars": ("Variables", "ตัวแปร", "ชื่อตัวแปรคั่นด้วยจุลภาค เช่น ghi,pvout"),
    "units": ("Unit of radiation per m²", "หน่วยของรังสีต่อ ตร.ม.", "MJ หรือ kWh ต่อตารางเมตรต่อวัน หรือ W ต่อตารางเมตร"),
    "totals": ("Totals, not daily means", "ผลรวมแทนค่าเฉลี่ยรายวัน", "ให้ผลรวมรายเดือนหรือรายปี"),
    "tilt": ("Tilt", "มุมเอียง", "องศา หรือ optimal (มุมที่ดีที่สุด) หรือ surface (ตามพื้นผิวของ DEM)"),
    "azimuth": ("Azimuth", "มุมทิศ", "ทิศที่แผงหันไป วัดตามเข็มนาฬิกาจากทิศเหนือ"),
    "albedo": ("Albedo", "อัลบีโด", "สัดส่วนแสงที่พื้นดินสะท้อน ตั้งแต่ 0 ถึง 1"),
    "mount": ("Mounting", "การติดตั้ง", "โครงโล่ง (rack) บนหลังคา (roof) หรือหมุนตามดวงอาทิตย์ (tracker)"),
    "losses": ("Losses", "การสูญเสีย", "การสูญเสียจากฝุ่น สายไฟ และอื่น ๆ"),
    "dc_ac": ("DC/AC ratio", "อัตราส่วน DC/AC", "กำลังสูงสุดของแผงหารด้วยกำลังของอินเวอร์เตอร์"),
    "temp_coefficient": ("Temperature coefficient", "สัมประสิทธิ์อุณหภูมิ", "ร้อยละของกำลังที่เปลี่ยนต่อหนึ่งองศา"),
    "wind_speed": ("Wind", "ความเร็วลม", "ลมคงที่ซึ่งระบายความร้อนของแผง"),
    "members": ("Size of the ensemble", "จำนวนชุดจำลอง", "จำนวนชุดของสภาพอากาศที่สุ่ม"),
    "seed": ("Random seed", "ค่าตั้งต้นการสุ่ม", "ค่าเดียวกันให้ผลเดียวกัน"),
    "independent": ("Independent days", "แต่ละวันเป็นอิสระต่อกัน", "ไม่ให้สภาพอากาศต่อเนื่องข้ามวันหรือข้ามปี"),
    "distribution": ("Law of daily clearness", "การแจกแจงรายวัน", "การแจกแจงของความแจ่มใสรายวัน"),
    "hourly": ("Hourly generator", "วิธีสุ่มรายชั่วโมง", "วิธีสร้างค่ารายชั่วโมงจากค่ารายวัน"),
    "weather": ("Weather parameters", "พารามิเตอร์สภาพอากาศ", "เช่น day_correlation=0.3 หลายค่าคั่นด้วยอัฒภาค"),
    "given": ("Measured days", "ข้อมูลที่วัดได้", "รังสีรายวันที่วัดได้ ซึ่งทุกชุดจำลองจะสอดคล้องด้วย"),
    "input_units": ("Unit of the measurements", "หน่วยของข้อมูลที่วัด", "ใช้เมื่อหัวตารางไม่ระบุหน่วย"),
    "column": ("Columns", "คอลัมน์", "เช่น ghi=SlrW_Avg หลายค่าคั่นด้วยอัฒภาค"),
    "era": ("Era of two-digit years", "ศักราชของปีสองหลัก", "พุทธศักราช (buddhist) หรือคริสต์ศักราช (western)"),
    "positions": ("Table of station positions", "ตารางพิกัดสถานี", "ละติจูดและลองจิจูดของแต่ละสถานี"),
    "date_order": ("Order of dates", "ลำดับของวันที่", "วัน/เดือน/ปี (dmy) หรือ เดือน/วัน/ปี (mdy)"),
    "decimal": ("Decimal mark", "เครื่องหมายทศนิยม", "จุดหรือจุลภาค"),
    "workers": ("Parallel work", "การคำนวณขนาน", "จำนวนเธรดที่คำนวณพร้อมกัน"),
}
# The labels of options that mean something else in one algorithm, by the names of that algorithm and of the option.
OWN_LABELS = {
    ("terrain", "dem"): (
        "DEM that casts shade: the ground or roofs to map",
        "DEM ที่ทอดเงา: พื้นดินหรือหลังคาที่จะทำแผนที่",
        "ราสเตอร์ความสูงของพื้นดินหรือหลังคา ซึ่งให้ความลาดชันและเงา",
    ),
}
# The unit of each number, in English and in Thai.
UNITS = {
    "res": ("in degrees or in the unit of a projected CRS", "องศา หรือหน่วยของระบบพิกัด"),
    "reach": ("km", "กม."),
    "elevation": ("m above the sea", "ม. เหนือระดับทะเล"),
    "years": ("years", "ปี"),
    "tilt": ("degrees from level", "องศาจากแนวราบ"),
    "azimuth": ("degrees clockwise from north", "องศาตามเข็มนาฬิกาจากทิศเหนือ"),
    "albedo": ("a share from 0 to 1", "สัดส่วน 0 ถึง 1"),
    "losses": ("%", "%"),
    "dc_ac": ("kWp per kW", "kWp ต่อ kW"),
    "temp_coefficient": ("% per °C", "% ต่อ °C"),
    "wind_speed": ("m/s", "ม./วินาที"),
    "members": ("members", "ชุด"),
    "seed": ("any whole number", "จำนวนเต็มใดก็ได้"),
    "workers": ("threads", "เธรด"),
}
OWN_UNITS = {("zones", "res"): ("degrees", "องศา")}
# What a parameter stands for when it is left blank, in English and in Thai. Each {} is the option's declared default.
# An option that is not listed shows that default alone.
_NONE = ("none", "ไม่ใช้")
_AS_IN_THE_FILE = ("as the file says", "ตามที่ไฟล์ระบุ")
_BUILT_IN_HEIGHTS = ("built-in heights, at 9 km", "ความสูงที่มีให้ ละเอียด 9 กม.")
BLANKS = {
    "res": ("0.05° or 5,000 m", "0.05° หรือ 5,000 ม."),
    "bbox": ("all of the region", "ทั้งพื้นที่"),
    "region": ("the province, or all Thailand", "จังหวัดที่เลือก หรือทั้งประเทศ"),
    "province": ("the polygons, or all Thailand", "รูปหลายเหลี่ยมที่เลือก หรือทั้งประเทศ"),
    "where": ("all of them", "ทุกรูป"),
    "crs": ("WGS 84, in degrees", "WGS 84 หน่วยองศา"),
    "like": _NONE,
    "name_field": ("the likeliest", "เลือกให้อัตโนมัติ"),
    "dem": _BUILT_IN_HEIGHTS,
    "terrain": ("no shade", "ไม่มีเงา"),
    "horizon": _NONE,
    "height_units": ("as the file says, or m", "ตามที่ไฟล์ระบุ หรือเมตร"),
    "elevation": _BUILT_IN_HEIGHTS,
    "stations": ("the model's own", "ตารางประจำแบบจำลอง"),
    "background": ("built in, with the default table", "พื้นหลังที่มีให้ เมื่อใช้ตารางปกติ"),
    "measured": _NONE,
    "hourly": ("that of the station table", "ตามตารางสถานี"),
    "reference": _NONE,
    "model": ("exell, or what the table allows", "exell หรือตามข้อมูลในตาราง"),
    "start": ("2023-01-01, or the first measured day", "2023-01-01 หรือวันแรกที่วัด"),
    "end": ("by the length, or the last measured day", "ตามความยาวของช่วงเวลา หรือวันสุดท้ายที่วัด"),
    "step": ("{}", "รายวัน"),
    "vars": ("the usual ones", "ตัวแปรปกติ"),
    "units": ("MJ a day; kWh for totals", "MJ ต่อวัน หรือ kWh เมื่อเป็นผลรวม"),
    "tilt": ("{}, which collects most in a year", "มุมที่รับแสงทั้งปีได้มากที่สุด"),
    "azimuth": ("{}, south", "{} ทิศใต้"),
    "mount": ("{}, an open frame", "{} โครงโล่ง"),
    "weather": ("as fitted to Thai stations", "ตามที่ปรับกับสถานีในไทย"),
    "given": ("free weather", "สุ่มอย่างอิสระ"),
    "input_units": _AS_IN_THE_FILE,
    "column": ("by their names", "ตามชื่อคอลัมน์"),
    "era": ("such years are refused", "ไม่รับปีสองหลัก"),
    "positions": _NONE,
    "date_order": _AS_IN_THE_FILE,
    "decimal": _AS_IN_THE_FILE,
    "workers": ("all cores", "ทุกแกนประมวลผล"),
}
OWN_BLANKS = {
    ("ensemble", "units"): ("MJ a day; W for hours; kWh for totals", "MJ ต่อวัน, W เมื่อเป็นรายชั่วโมง, kWh เมื่อเป็นผลรวม"),
    ("ensemble", "vars"): ("ghi, and gti or pvout if a plane or a system is set", "ghi และ gti หรือ pvout เมื่อกำหนดแผง"),
    ("terrain", "bbox"): ("all of the region or of the DEM", "ทั้งพื้นที่ หรือทั้ง DEM"),
    ("terrain", "region"): ("the province, or all of the DEM", "จังหวัดที่เลือก หรือทั้ง DEM"),
    ("terrain", "province"): ("the polygons, or all of the DEM", "รูปหลายเหลี่ยมที่เลือก หรือทั้ง DEM"),
    ("terrain", "tilt"): ("{}, as the DEM lies", "ตามพื้นผิวของ DEM"),
    ("terrain", "azimuth"): ("as the DEM lies; {}, south, with a tilt", "ตามพื้นผิว หรือ {} ทิศใต้ เมื่อกำหนดมุมเอียง"),
    ("zones", "region"): ("the province, or each of the 77", "จังหวัดที่เลือก หรือทั้ง 77 จังหวัด"),
    ("zones", "province"): ("the polygons, or each of the 77", "รูปหลายเหลี่ยมที่เลือก หรือทั้ง 77 จังหวัด"),
    ("zones", "res"): ("0.05", "0.05"),
    ("zones", "vars"): ("ghi, dni, dhi, gti, ghi_p90, pvout", "ghi, dni, dhi, gti, ghi_p90, pvout"),
}
# For each algorithm of the plugin: its English and Thai titles, and then its English and Thai help.
ALGORITHMS = {
    "atlas": (
        "Solar atlas",
        "แผนที่รังสีดวงอาทิตย์",
        "Long-term maps of radiation and PV yield, by month and for the year, with their errors. The folder also has a "
        "QGIS project with every layer.",
        "แผนที่ระยะยาวของรังสีดวงอาทิตย์และไฟฟ้าที่ผลิตได้ รายเดือนและรายปี พร้อมค่าความคลาดเคลื่อน ในโฟลเดอร์มีโครงการ QGIS ที่รวมทุกชั้นข้อมูล",
    ),
    "ensemble": (
        "Simulated weather",
        "สภาพอากาศจำลอง",
        "Random days or hours of sunlight, coherent in space and time. They are no forecast. A GeoTIFF has a band for "
        "each step, and each member has its own file; the first is loaded.",
        "รังสีรายวันหรือรายชั่วโมงที่สุ่มขึ้นให้สอดคล้องกันทั้งในเชิงพื้นที่และเวลา ไม่ใช่การพยากรณ์อากาศ GeoTIFF "
        "มีหนึ่งแบนด์ต่อช่วงเวลา และหนึ่งไฟล์ต่อชุดจำลอง",
    ),
    "terrain": (
        "Sunlight on terrain",
        "แสงแดดบนภูมิประเทศ",
        "Radiation, hours of sun and PV yield on a DEM or a surface model of roofs, with its slopes and shadows. "
        "Ground outside the extent still casts its shadow.",
        "รังสี ชั่วโมงที่แดดส่องถึง และไฟฟ้าที่ผลิตได้บน DEM หรือแบบจำลองพื้นผิวหลังคา โดยคิดความลาดชันและเงา รวมถึงเงาจากพื้นที่นอกขอบเขต",
    ),
    "sites": (
        "Report for points",
        "รายงานรายจุด",
        "Radiation, PV yield, P50 to P99 and the best tilt at each point, or at a point inside each polygon. "
        "Fields such as tilt, azimuth, mount, losses and capacity_mw hold for their own rows. The field units names "
        "the unit of radiation, and pvout_units that of the yield.",
        "รังสี ไฟฟ้าที่ผลิตได้ ค่า P50 ถึง P99 และมุมเอียงที่ดีที่สุดของแต่ละจุดหรือแปลงที่ดิน ฟิลด์ เช่น tilt, azimuth, mount, "
        "losses และ capacity_mw จะใช้กับแถวนั้น ๆ หน่วยอยู่ในฟิลด์ units และ pvout_units",
    ),
    "zones": (
        "Statistics for polygons",
        "สถิติรายพื้นที่",
        "The mean, the range and the rank of each polygon. Without a layer, they are those of the 77 provinces.",
        "ค่าเฉลี่ย ค่าต่ำสุด ค่าสูงสุด และอันดับของแต่ละพื้นที่ หากไม่เลือกชั้นข้อมูลจะคำนวณทั้ง 77 จังหวัด",
    ),
}
# The plugin's other words, in both languages.
TEXTS = {
    "load": "Add the main maps to the project · เพิ่มแผนที่หลักลงในโครงการ",
    "folder": "Output folder · โฟลเดอร์ผลลัพธ์",
    "cube": "Output file · ไฟล์ผลลัพธ์",
    "files": "All files · ไฟล์ทั้งหมด",
    "zones": "Statistics · สถิติ",
    "sites": "Report · รายงาน",
    "plot": "Picture of the report · ภาพรายงาน",
    "project": "Every layer is in · ทุกชั้นข้อมูลอยู่ใน",
}
