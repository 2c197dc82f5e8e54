import { InputError } from "../../../codecs/errors.ts";
import { RecordBatch, type Holding } from "../../access/record-batch.ts";
import type { ByteSource } from "../../media/source.ts";
import { openImage } from "../open.ts";
import { openVolumes } from "../volumes.ts";

export function readDescribed(source: ByteSource, name: string, holding?: Holding): RecordBatch {
  const batch = RecordBatch.heldIn(holding);
  if (source.size === 0) return batch;
  const medium = openImage(source, name, { container: "flat", unwrap: false });
  const volumes = openVolumes(medium, { system: "record-file", recordFormat: "V" });
  for (const { bytes } of volumes.records(volumes.files[0])) batch.add(bytes);
  const fault = volumes.findings.find(({ severity }) => severity === "error");
  if (fault !== undefined)
    throw new InputError(`${name}, offset ${fault.offset}: the record descriptors break off here`);
  return batch;
}
