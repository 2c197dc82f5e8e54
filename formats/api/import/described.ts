import { latin1 } from "../../../codecs/charsets.ts";
import { InputError } from "../../../codecs/errors.ts";
import { RecordBatch, type Holding } from "../../access/record-batch.ts";
import { describedFormat } from "../../labelled/record-file/blocks.ts";
import type { ByteSource } from "../../media/source.ts";
import { GLANCE } from "../../records/inference/record-length.ts";
import { openImage } from "../open.ts";
import { openVolumes } from "../volumes.ts";

/** Fewer may be a chain by chance. */
const FEWEST_RECORDS = 3;

/** What to tell the user of an input that is taken for raw bytes, if each of its records has a descriptor. */
export function descriptorAdvice(source: ByteSource, name: string): string | undefined {
  return describedFormat(source.read(0, GLANCE), source.size, latin1, FEWEST_RECORDS) === "VB"
    ? `${name} seems to have a length before each record, which --format rdw takes off and --format raw keeps`
    : undefined;
}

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
