// How well proposed fields match true ones. A boundary is an offset, other than 0, at which a field starts.
type Fields = readonly { readonly offset: number }[];

export interface Accuracy {
  /** The share of the proposed boundaries that are true. */
  readonly precision: number;
  /** The share of the true boundaries that are proposed. */
  readonly recall: number;
}

const boundaries = (fields: Fields) => new Set(fields.map(({ offset }) => offset).filter((offset) => offset > 0));

/** A file for which no boundary is proposed has a precision of 0. */
export function accuracyOf(proposed: Fields, truth: Fields): Accuracy {
  const [found, wanted] = [boundaries(proposed), boundaries(truth)];
  const right = [...found].filter((offset) => wanted.has(offset)).length;
  return { precision: right / Math.max(1, found.size), recall: right / Math.max(1, wanted.size) };
}

export function averaged(files: readonly Accuracy[]): Accuracy {
  const mean = (key: keyof Accuracy) => files.reduce((sum, file) => sum + file[key], 0) / files.length;
  return { precision: mean("precision"), recall: mean("recall") };
}
