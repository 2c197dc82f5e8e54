"""Lists the extents of a flat TOSS image whose sectors are in logical order."""

import sys
from pathlib import Path

from platter_formats import toss

SECTOR, RECORD = 256, 42

image = Path(sys.argv[1]).read_bytes()
label = toss.VolumeLabel.from_bytes(image)
print(f"Volume {label.name}")

for sector in range(
    label.fsat_base + label.fsat_sectors, label.fsat_base + label.directory_sectors
):
    for slot in range(SECTOR // RECORD):
        entry = toss.VtocRecord.from_bytes(image, sector * SECTOR + slot * RECORD)
        if entry.status is toss.VtocRecordStatus.USED and entry.name:
            print(
                f"{entry.name:8} {entry.length:4} sectors from {entry.base:4}, made {entry.created}"
            )
