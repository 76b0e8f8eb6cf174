"""The spellings of units that we recognise, with pint's name for each.

pint would also read "in", "at", "a" and "us" as units, so running text needs this narrower list.
"""

_PREFIXES = {
    "a": "atto", "f": "femto", "p": "pico", "n": "nano", "μ": "micro", "u": "micro", "m": "milli", "c": "centi",
    "d": "deci", "h": "hecto", "k": "kilo", "M": "mega", "G": "giga", "T": "tera", "P": "peta",
}  # fmt: skip

# pint's name, then the spellings, then the prefixes that they take.
_TABLE = """
meter: m: f p n μ u m c d k | gram: g: p n μ u m k M G T P | second: s: f p n μ m | ampere: A: p n μ m k
kelvin: K: n μ m | mole: mol: f p n μ u m c k | candela: cd: | hertz: Hz: m k M G T | newton: N: p n μ m k M
pascal: Pa: m h k M G | joule: J: p n μ m k M G T P | watt: W: n μ m k M G T | volt: V: n μ m k M | coulomb: C: p n μ m
ohm: Ω ohm: m k M G | siemens: S: p n μ m d | farad: F: f p n μ m | tesla: T: n μ m | henry: H: n μ m | weber: Wb:
liter: L l: n μ u m d | molar: M: p n μ u m | electron_volt: eV: μ m k M G T | bar: bar: m d k | calorie: cal: k
watt_hour: Wh: k M G T | dalton: Da amu: k | becquerel: Bq: k M | gray: Gy: m | poise: P: c | radian: rad: μ m
metric_ton: t: k M G | parsec: pc: k M G | year: yr: k M G | byte: B: k M G T | gauss: G: m
second: sec secs second seconds: | minute: min mins minute minutes: | hour: h hr hrs hour hours: | day: d day days:
week: wk week weeks: | month: mo month months: | year: y yrs year years annum:
millisecond: msec millisecond milliseconds: | decibel: dB: | bit: bit bits:
meter: metre metres meter meters: | kilometer: kilometre kilometres kilometer kilometers: | micrometer: micron microns:
centimeter: centimetre centimetres centimeter centimeters: | millimeter: millimetre millimetres millimeter millimeters:
kilogram: kilogram kilograms Kg: | gram: gram grams: | metric_ton: tonne tonnes: | liter: litre litres liter liters:
kelvin: kelvin kelvins: | degree_Celsius: °C degC celsius: | degree_Fahrenheit: °F: | degree: ° deg degree degrees:
radian: radian radians: | steradian: sr: | hertz: hertz: | joule: joule joules: | watt: watt watts: | volt: volt volts:
newton: newton newtons: | pascal: pascal pascals: | mole: mole moles: | angstrom: Å: | hectare: ha hectare hectares:
atmosphere: atm: | torr: Torr torr: | millimeter_Hg: mmHg: | psi: psi: | erg: erg: | dyne: dyn: | rpm: rpm:
foot: ft feet: | inch: inch inches: | mile: mile miles: | pound: lb: | astronomical_unit: AU:
percent: % percent wt% vol% mol%: | permille: ‰: | ppm: ppm ppmv ppmw: | ppb: ppb ppbv:
dimensionless: dimensionless unitless nondimensional non-dimensional:
count: molecule molecules particle particles atom atoms cell cells person persons people individual individuals ind:
count: event events copy copies photon photons spike spikes capita count counts quantum quanta contact contacts:
"""


def _spellings() -> dict[str, str]:
    entries = [entry.split(":") for line in _TABLE.strip().splitlines() for entry in line.split("|")]
    prefixed = {
        prefix + spelling: _PREFIXES[prefix] + name.strip()
        for name, spellings, prefixes in entries
        for spelling in spellings.split()
        for prefix in prefixes.split()
    }
    plain = {spelling: name.strip() for name, spellings, _ in entries for spelling in spellings.split()}
    return {spelling: name for spelling, name in (prefixed | plain).items() if spelling not in ("us", "am", "as")}


SPELLINGS = _spellings()
