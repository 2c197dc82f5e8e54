import { InputError } from "../../../codecs/errors.ts";
import { RecordBatch, type Holding } from "../../access/record-batch.ts";
import type { Medium } from "../../media/medium.ts";
import { LARGEST_IMAGE, type ByteSource } from "../../media/source.ts";
import { evidentRecordFormat } from "../detect.ts";
import { openImage } from "../open.ts";
import { openVolumes } from "../volumes.ts";

function plainFile(source: ByteSource, name: string): Medium {
  return openImage(source, name, { container: "flat", unwrap: false });
}

/** What to tell the user of an input that is taken for raw bytes, if each of its records has a descriptor. */
export function descriptorAdvice(source: ByteSource, name: string): string | undefined {
  return source.size > 0 && source.size <= LARGEST_IMAGE && evidentRecordFormat(plainFile(source, name), {}) === "VB"
    ? `${name} seems to have a length before each record, which --format rdw takes off and --format raw keeps`
    : undefined;
}

export function readDescribed(source: ByteSource, name: string, holding?: Holding): RecordBatch {
  const batch = RecordBatch.heldIn(holding);
  if (source.size === 0) return batch;
  const volumes = openVolumes(plainFile(source, name), { system: "record-file", recordFormat: "V" });
  for (const { bytes } of volumes.records(volumes.files[0])) batch.add(bytes);
  const fault = volumes.findings.find(({ severity }) => severity === "error");
  if (fault !== undefined)
    throw new InputError(`${name}, offset ${fault.offset}: the record descriptors break off here`);
  return batch;
}
