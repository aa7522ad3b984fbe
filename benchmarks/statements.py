"""How the time and memory of reading a statement grow from 10,000 to 100,000 entries.

Run `python -m benchmarks.statements`. Each file is read in a fresh interpreter.
"""

import gzip
import subprocess
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

from tests.support.statements import workbook

SMALL, LARGE = 10_000, 100_000
HEADER = ["Date", "Payee", "Reference", "Amount", "Currency"]

# VmHWM, unlike getrusage, does not count what the parent held when it forked.
READ = """
import re, sys, time
from pathlib import Path
from counterfoil.statements import limits, reader
content, started = Path(sys.argv[1]).read_bytes(), time.process_time()
entries = len(reader.read(content, allowance=limits.ON_DISK).entries)
peak = re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]
print(entries, time.process_time() - started, peak)
"""

# The start of a file, one entry, and its end.
TEXTS = {
    "mt940": (
        ":20:A\n:25:1\n:60F:C250101EUR0,\n",
        ":61:{day:%y%m%d}C{whole},50NTRFINV-{n}\n:86:166?00GUTSCHRIFT?20SVWZ+Order?32Payer {n}\n",
        ":62F:C251231EUR0,\n",
    ),
    "camt053": (
        "<Document><BkToCstmrStmt><Stmt>\n",
        '<Ntry><Amt Ccy="EUR">{whole}.50</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts>'
        "<BookgDt><Dt>{day}</Dt></BookgDt><NtryDtls><TxDtls><Refs><EndToEndId>INV-{n}</EndToEndId>"
        "</Refs><RltdPties><Dbtr><Nm>Payer {n}</Nm></Dbtr></RltdPties></TxDtls></NtryDtls>"
        "</Ntry>\n",
        "</Stmt></BkToCstmrStmt></Document>",
    ),
    "bai2": (
        "01,A,B,250101,0600,1,,,2/\n02,B,A,1,250101,,EUR,2/\n03,1,EUR/\n",
        "16,195,{whole}50,Z,,INV-{n},Payer {n}\n",
        "49,,2/\n98,,1,4/\n99,,1,6/\n",
    ),
    "ofx": (
        "<OFX><STMTRS><CURDEF>EUR\n",
        "<STMTTRN><TRNTYPE>CREDIT<DTPOSTED>{day:%Y%m%d}<TRNAMT>{whole}.50<FITID>INV-{n}"
        "<NAME>Payer {n}</STMTTRN>\n",
        "</STMTRS></OFX>",
    ),
    "csv": (",".join(HEADER) + "\n", "{day},Payer {n},INV-{n},{whole}.50,EUR\n", ""),
}


def made(format: str, count: int) -> bytes:
    rows = [(n, date(2025, 1, 1) + timedelta(n * 365 // count), n % 5000) for n in range(count)]
    if format == "xlsx":
        cells = ([day, f"Payer {n}", f"INV-{n}", whole + 0.5, "EUR"] for n, day, whole in rows)
        return workbook([HEADER, *cells])
    start, entry, end = TEXTS[format]
    entries = "".join(entry.format(n=n, day=day, whole=whole) for n, day, whole in rows)
    return gzip.compress(f"{start}{entries}{end}".encode(), 6)


def measure(format: str, count: int) -> tuple[float, float, float]:
    """Seconds of CPU, the process's peak in MiB, and the upload's size in MiB."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "statement")
        size = file.write_bytes(made(format, count))
        entries, seconds, peak = subprocess.check_output([sys.executable, "-c", READ, file]).split()
    assert int(entries) == count
    return float(seconds), int(peak) / 2**10, size / 2**20


def main() -> None:
    print(f"format   {SMALL:>7,}  {LARGE:>7,}  ratio  peak MiB  upload MiB")
    for format in (*TEXTS, "xlsx"):
        small, (large, peak, size) = measure(format, SMALL)[0], measure(format, LARGE)
        times = f"{small:5.2f} s  {large:5.2f} s  {large / small:5.1f}"
        print(f"{format:8} {times}  {peak:8.0f}  {size:10.1f}")


if __name__ == "__main__":
    main()
