"""What a dialog calls each option, in English and Thai, and its help in Thai. The Thai is model-translated."""

# For each option: its English label, its Thai label and its Thai help.
LABELS = {
    "res": ("Cell size", "ขนาดเซลล์", "หน่วยเป็นองศา หรือเป็นหน่วยของระบบพิกัดที่เลือก ซึ่งค่าเริ่มต้นหมายถึง 5,000 เมตร"),
    "bbox": ("Extent", "ขอบเขต", "กรอบของแผนที่ หากเว้นว่างจะใช้ทั้งพื้นที่"),
    "region": ("Polygons", "ชั้นข้อมูลรูปหลายเหลี่ยม", "พื้นที่ที่ต้องการคำนวณ ใช้แทนการเลือกจังหวัด"),
    "province": ("Province", "จังหวัด", "จังหวัดที่ต้องการคำนวณ ใช้แทนชั้นข้อมูลรูปหลายเหลี่ยม"),
    "where": ("Filter of the polygons, in SQL", "เงื่อนไขเลือกรูป (SQL)", "เช่น name = 'ปากช่อง'"),
    "mask": ("Leave cells outside the region empty", "เว้นเซลล์นอกพื้นที่", "เซลล์ที่อยู่นอกพื้นที่จะไม่มีค่า"),
    "crs": ("CRS", "ระบบพิกัด", "ระบบพิกัดของกริด เช่น EPSG:32647 สำหรับ UTM โซน 47N"),
    "like": ("Grid of this raster", "ใช้กริดของราสเตอร์นี้", "ใช้ระบบพิกัด ขอบเขต และเซลล์ตามราสเตอร์นี้"),
    "sites": ("Points", "ชั้นข้อมูลจุด", "ตำแหน่งที่ต้องการรายงาน"),
    "name_field": ("Field of names", "ฟิลด์ชื่อ", "ฟิลด์ที่เก็บชื่อของแต่ละรูป"),
    "dem": ("Elevation model", "แบบจำลองความสูง", "ราสเตอร์ความสูงของพื้นดินหรือหลังคา"),
    "terrain": ("DEM that shades the sites", "DEM ที่บังแดด", "ราสเตอร์ความสูงที่ใช้หาเส้นขอบฟ้าของแต่ละจุด"),
    "horizon": ("Table of the skyline", "ตารางเส้นขอบฟ้า", "มุมทิศและมุมเงยของเส้นขอบฟ้า หน่วยเป็นองศา"),
    "reach": ("Reach of shadows, km", "ระยะของเงา (กม.)", "ระยะไกลสุดที่นับเงาของภูมิประเทศ"),
    "height_units": ("Unit of heights", "หน่วยความสูง", "เมตร (m) หรือฟุต (ft)"),
    "elevation": ("Height of the site, m", "ความสูงของจุด (ม.)", "ใช้คำนวณอุณหภูมิอากาศ ใช้ได้เมื่อมีจุดเดียว"),
    "stations": ("Station table", "ตารางสถานี", "ชื่อตารางที่มีให้ หรือที่อยู่ไฟล์ของคุณ"),
    "background": ("Background raster", "ราสเตอร์พื้นหลัง", "รูปแบบของรังสีระยะยาวที่ให้รายละเอียดแก่แผนที่"),
    "method": ("Interpolation", "วิธีประมาณค่าในช่วง", "คริกิง (kriging) หรือถ่วงน้ำหนักผกผันกับระยะทาง (idw)"),
    "drift": ("Follow elevation and background", "ปรับตามความสูงและพื้นหลัง", "ให้คริกิงปรับตามความสูง ละติจูด และพื้นหลัง"),
    "model": ("Model", "แบบจำลอง", "แบบจำลองรังสีดวงอาทิตย์"),
    "skip_invalid": ("Skip impossible values", "ข้ามค่าที่เป็นไปไม่ได้", "ทำงานต่อโดยไม่ใช้ค่าที่ผิด และแจ้งจำนวน"),
    "start": ("First day, YYYY-MM-DD", "วันแรก (ค.ศ.)", "วันแรกของช่วงเวลา ใช้ปีคริสต์ศักราช"),
    "end": ("Last day, YYYY-MM-DD", "วันสุดท้าย (ค.ศ.)", "วันสุดท้ายของช่วงเวลา ใช้ปีคริสต์ศักราช"),
    "years": ("Years", "จำนวนปี", "ความยาวของช่วงเวลา เมื่อไม่ระบุวันสุดท้าย"),
    "step": ("Time step", "ช่วงเวลาของแต่ละค่า", "รายชั่วโมง รายวัน รายเดือน หรือรายปี"),
    "vars": ("Variables", "ตัวแปร", "ชื่อตัวแปรคั่นด้วยจุลภาค เช่น ghi,pvout"),
    "units": ("Unit of radiation", "หน่วยของรังสี", "MJ หรือ kWh ต่อตารางเมตรต่อวัน หรือ W ต่อตารางเมตร"),
    "totals": ("Totals, not daily means", "ผลรวมแทนค่าเฉลี่ยรายวัน", "ให้ผลรวมรายเดือนหรือรายปี"),
    "tilt": ("Tilt", "มุมเอียง", "องศา หรือ optimal (มุมที่ดีที่สุด) หรือ surface (ตามพื้นผิวของ DEM)"),
    "azimuth": ("Azimuth", "มุมทิศ", "ทิศที่แผงหันไป วัดตามเข็มนาฬิกาจากทิศเหนือ"),
    "albedo": ("Albedo", "อัลบีโด", "สัดส่วนแสงที่พื้นดินสะท้อน ตั้งแต่ 0 ถึง 1"),
    "mount": ("Mounting", "การติดตั้ง", "โครงโล่ง (rack) บนหลังคา (roof) หรือหมุนตามดวงอาทิตย์ (tracker)"),
    "losses": ("Losses, %", "การสูญเสีย (%)", "การสูญเสียจากฝุ่น สายไฟ และอื่น ๆ"),
    "dc_ac": ("DC/AC ratio", "อัตราส่วน DC/AC", "กำลังสูงสุดของแผงหารด้วยกำลังของอินเวอร์เตอร์"),
    "temp_coefficient": ("Temperature coefficient, %/K", "สัมประสิทธิ์อุณหภูมิ", "ร้อยละของกำลังที่เปลี่ยนต่อหนึ่งองศา"),
    "wind_speed": ("Wind, m/s", "ความเร็วลม (ม./วินาที)", "ลมคงที่ซึ่งระบายความร้อนของแผง"),
    "members": ("Members", "จำนวนชุดจำลอง", "จำนวนชุดของสภาพอากาศที่สุ่ม"),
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
    "workers": ("Threads", "จำนวนเธรด", "หากเว้นว่างจะใช้ทุกแกนประมวลผล"),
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
        "Radiation, PV yield, P50 to P99 and the best tilt at each point. The field units names the unit of radiation, "
        "and pvout_units that of the yield.",
        "รังสี ไฟฟ้าที่ผลิตได้ ค่า P50 ถึง P99 และมุมเอียงที่ดีที่สุดของแต่ละจุด หน่วยอยู่ในฟิลด์ units และ pvout_units",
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
