// Which of a volume's files one layout is for, when all are extracted.
import { InputError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { sampleOf } from "../../records/fit.ts";
import { isBlank } from "../../records/layout/faults.ts";
import type { RecordLayout } from "../../records/layout/record-layout.ts";
import type { LayoutTemplate } from "../../records/layout/template.ts";
import { layoutFor, type RecordSource } from "../../records/source.ts";
import { symptomsOf } from "./misfit.ts";
import type { Choice } from "./open.ts";

const MOST_NAMED = 20;

interface Verdict {
  readonly source: RecordSource;
  /** Why the layout is not for this file. */
  readonly objection?: string;
  /** Its records are just as long as the layout. */
  readonly isExact?: boolean;
}

export interface Suiting {
  readonly unsuited: ReadonlySet<RecordSource>;
  /** Says which files get the layout. It is a warning if none does. */
  readonly note?: string;
  readonly warning?: string;
}

function fitted(source: RecordSource, choice: Choice): RecordLayout | undefined {
  try {
    return layoutFor(source, choice);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function verdictOn(source: RecordSource, choice: Choice, template: LayoutTemplate): Verdict {
  const { file, system, charset } = source;
  // Outside `fitted`, so that a fault of the layout itself is thrown.
  const { recordLength: ownLength } = template.fit({ system, charset, recordLength: undefined });
  if (file?.partOf !== undefined) return { source, objection: `it is part of ${file.partOf}` };
  const layout = fitted(source, choice);
  if (layout === undefined) return { source, objection: "its records are shorter than the layout" };
  const { statedLength } = template;
  const records = sampleOf(source.runs({ deleted: choice.deleted, isStreamed: true }), layout, charset);
  const [symptom] = symptomsOf({ source, layout, statedLength, plain: undefined }, records).symptoms;
  if (symptom !== undefined) return { source, objection: symptom };
  const isExact = (file?.recordLength || records[0]?.length) === ownLength;
  if (records.length === 0 && !isExact) return { source, objection: "it has no records to try the layout on" };
  const isCutOff = (record: Uint8Array): boolean =>
    !isBlank(record, statedLength ?? record.length, record.length, layout.charset.space);
  return records.some(isCutOff) ? { source, objection: "its records are longer than the layout" } : { source, isExact };
}

function listed(texts: readonly string[], separator: string): string {
  const more = texts.length > MOST_NAMED ? [`and ${texts.length - MOST_NAMED} more`] : [];
  return [...texts.slice(0, MOST_NAMED), ...more].join(separator);
}

/** `others` says what becomes of the files that the layout does not fit: "as number, text and hex". */
export function suiting(
  sources: readonly RecordSource[],
  choice: Choice,
  template: LayoutTemplate,
  others: string,
): Suiting {
  const verdicts = sources.map((source) => verdictOn(source, choice, template));
  const fitting = verdicts.filter(({ objection }) => objection === undefined);
  const exact = fitting.filter(({ isExact }) => isExact);
  // A layout that states no length fits any longer record of text, so the files of just its length are the likelier.
  const suited = (template.statedLength === undefined && exact.length > 0 ? exact : fitting).map(
    ({ source }) => source,
  );
  const unsuited = sources.filter((source) => !suited.includes(source));
  if (unsuited.length === 0) return { unsuited: new Set() };
  if (suited.length === 0) {
    const reasons = verdicts.map(({ source, objection }) => `${source.name}: ${objection}`);
    const warning = `the layout fits no file, so each is given whole, ${others}; with --file NAME it is used anyway (${listed(reasons, "; ")})`;
    return { unsuited: new Set(unsuited), warning };
  }
  const namesOf = (some: readonly RecordSource[]): string =>
    listed(
      some.map(({ name }) => name),
      ", ",
    );
  const rest = `${plural(unsuited.length, "file that it does not fit is", "files that it does not fit are")} given whole, ${others}`;
  return {
    unsuited: new Set(unsuited),
    note: `the layout is used for ${namesOf(suited)}; ${rest}: ${namesOf(unsuited)}`,
  };
}
