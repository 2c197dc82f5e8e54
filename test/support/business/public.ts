// Public files of business records, with the fields that their copybooks give.
import { readFileSync } from "node:fs";
import { layoutFromCopybook, openImage, openVolumes, type FieldDefinition } from "../../../formats/index.ts";

/** The elementary items, FILLER and every element of an array too. Of alternatives it takes `kind`, or else the first. */
function elementaryFields(fields: readonly FieldDefinition[], kind?: string): { offset: number }[] {
  const replaced = fields.find(({ name }) => name === kind)?.redefines;
  const taken = fields.filter(({ name, redefines }) => (redefines === undefined ? name !== replaced : name === kind));
  return taken.flatMap((field) => {
    const first = field.fields === undefined ? [field] : elementaryFields(field.fields, kind);
    const shifts = Array.from({ length: field.occurs ?? 1 }, (_, element) => element * field.length);
    return shifts.flatMap((shift) => first.map(({ offset }) => ({ offset: offset + shift })));
  });
}

interface PublicFile {
  readonly data: string;
  readonly copybook: string;
  readonly recordFormat?: string;
  /** For one kind of record among several: which records, and the copybook's name for their alternative. */
  readonly where?: string;
  readonly kind?: string;
}

const exported = (letter: string, kind: string): PublicFile => ({
  data: "carddemo/AWS.M2.CARDDEMO.EXPORT.DATA.PS",
  copybook: "carddemo/CVEXPORT.cpy",
  where: `0:1=${letter}`,
  kind: `EXPORT-${kind}-DATA`,
});

// prettier-ignore
export const PUBLIC_FILES: readonly PublicFile[] = [
  { data: "jrecord/DTAR020.bin", copybook: "jrecord/DTAR020.cbl" },
  { data: "cobrix/test1/example.bin", copybook: "cobrix/test1/test1_copybook.cob" },
  { data: "cobrix/test4/COMP.DETAILS.SEP30.DATA.dat", copybook: "cobrix/test4/test4_copybook.cob", recordFormat: "V", where: "0:1=C" },
  { data: "cobrix/test6/INTEGR.TYPES.NOV28.DATA.dat", copybook: "cobrix/test6/test6_copybook.cob" },
  { data: "carddemo/AWS.M2.CARDDEMO.ACCTDATA.PS", copybook: "carddemo/CVACT01Y.cpy" },
  exported("C", "CUSTOMER"), exported("A", "ACCOUNT"), exported("T", "TRANSACTION"), exported("X", "CARD-XREF"), exported("D", "CARD"),
];

/** `folder` holds the files, which are not ours to keep. */
export function readPublic(folder: string, { data, copybook, recordFormat, where, kind }: PublicFile) {
  const { recordLength, fields } = layoutFromCopybook(readFileSync(`${folder}/${copybook}`), { keepFiller: true });
  const format = recordFormat === undefined ? { recordLength } : { recordFormat };
  const volumes = openVolumes(openImage(readFileSync(`${folder}/${data}`), data, { container: "flat" }), {
    ...format,
    system: "record-file",
  });
  return { records: [...volumes.records(volumes.files[0], { where })], fields: elementaryFields(fields, kind) };
}
