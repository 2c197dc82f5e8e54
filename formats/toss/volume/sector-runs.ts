/** A run of logical sectors. */
export interface SectorRun {
  readonly base: number;
  readonly length: number;
}

export function endOf({ base, length }: SectorRun): number {
  return base + length;
}

export function between(base: number, end: number): SectorRun {
  return { base, length: end - base };
}

export function sectorsIn(spans: readonly SectorRun[]): number {
  return spans.reduce((sum, span) => sum + span.length, 0);
}

export function runText(span: SectorRun): string {
  return span.length === 1 ? `sector ${span.base}` : `sectors ${span.base} to ${endOf(span) - 1}`;
}

/** The same sectors in ascending runs that neither overlap nor touch. */
export function merged(spans: readonly SectorRun[]): SectorRun[] {
  const runs: SectorRun[] = [];
  for (const span of spans.filter(({ length }) => length > 0).sort((left, right) => left.base - right.base)) {
    const last = runs.at(-1);
    if (last === undefined || span.base > endOf(last)) runs.push({ base: span.base, length: span.length });
    else runs[runs.length - 1] = between(last.base, Math.max(endOf(last), endOf(span)));
  }
  return runs;
}

/** The sectors of `spans` that lie in none of `taken`, merged. */
export function without(spans: readonly SectorRun[], taken: readonly SectorRun[]): SectorRun[] {
  const holes = merged(taken);
  const left: SectorRun[] = [];
  let next = 0;
  for (const span of merged(spans)) {
    let from = span.base;
    while (next < holes.length && endOf(holes[next]) <= from) next++;
    for (let at = next; at < holes.length && holes[at].base < endOf(span); at++) {
      if (holes[at].base > from) left.push(between(from, holes[at].base));
      from = endOf(holes[at]);
    }
    if (from < endOf(span)) left.push(between(from, endOf(span)));
  }
  return left;
}

/** The whole units inside each span. */
export function aligned(spans: readonly SectorRun[], unit: number): SectorRun[] {
  return spans
    .map((span) => between(Math.ceil(span.base / unit) * unit, Math.floor(endOf(span) / unit) * unit))
    .filter(({ length }) => length > 0);
}
