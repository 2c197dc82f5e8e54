"""Times one decoder of VTOC records: decode.py platter|kaitai FOLDER RECORDS."""

import hashlib
import importlib
import json
import resource
import sys
import time
from pathlib import Path
from typing import Any

SIZE = 42
NUMBERS = ("section", "extent", "length", "base", "lrn", "blocking", "indexes", "extents")

contender, folder, path = sys.argv[1:]
sys.path.insert(0, folder)
data = Path(path).read_bytes()
pieces = [data[at : at + SIZE] for at in range(0, len(data), SIZE)]

if contender == "platter":
    decode = importlib.import_module("platter_formats").decode
    decode("toss.vtoc-record", pieces[0])
    start = time.perf_counter()
    records: list[Any] = [decode("toss.vtoc-record", piece) for piece in pieces]
else:
    parse = importlib.import_module("toss_vtoc_record").TossVtocRecord.from_bytes
    start = time.perf_counter()
    records = [parse(piece) for piece in pieces]
seconds = time.perf_counter() - start

megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
fields = (record if isinstance(record, dict) else vars(record) for record in records)
answer = [[record["name"].rstrip(), *(record[key] for key in NUMBERS)] for record in fields]
print(
    json.dumps(
        {
            "seconds": seconds,
            "megabytes": megabytes,
            "answer": hashlib.sha256(str(answer).encode()).hexdigest(),
        }
    )
)
