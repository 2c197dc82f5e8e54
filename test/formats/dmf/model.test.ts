import { describe, expect, it } from "vitest";
import { LiocsC, rebuildIndexes, type Action } from "../../../formats/dmf/index.ts";
import { seeded } from "../../support/random.ts";
import { brief, expectSound, key, open, packWith, recordsOf, rulesBroken } from "./support.ts";

/** A file as an array. `gap` records lie behind the position, the last of them current or not. */
class Model {
  gap = 0;
  hasCurrent = false;
  mark: number | undefined;
  isExtending = false;

  constructor(
    readonly records: string[],
    readonly use: Action,
  ) {}

  get isReadable() {
    return this.use === "OUTPUT" || this.use === "WORK" ? this.mark !== undefined : !this.isExtending;
  }

  get isRigid() {
    return this.use === "INPUT" || this.use === "FIXED";
  }

  moveTo(gap: number, hasCurrent: boolean) {
    Object.assign(this, { gap, hasCurrent });
    return "ok";
  }

  get() {
    if (!this.isReadable) return "B";
    if (this.gap === (this.mark ?? this.records.length)) return "eof";
    return `${this.moveTo(this.gap + 1, true)} ${this.records[this.gap - 1]}`;
  }

  put(record: string) {
    if (this.use === "INPUT") return "5";
    if (this.gap === this.records.length && this.use === "FIXED") return "6";
    this.isExtending ||= this.gap === this.records.length;
    if (this.mark === this.gap) this.mark = undefined;
    this.records[this.gap] = record;
    return this.moveTo(this.gap + 1, true);
  }

  update(record: string) {
    if (this.use === "INPUT" || !this.hasCurrent) return this.use === "INPUT" ? "5" : "B";
    this.records[this.gap - 1] = record;
    return "ok";
  }

  insert(record: string) {
    if (this.isRigid || !this.isReadable) return this.isRigid ? "6" : "B";
    this.records.splice(this.gap++ - Number(this.hasCurrent), 0, record);
    if (this.mark !== undefined) this.mark++;
    return "ok";
  }

  delete() {
    if (this.isRigid || !this.isReadable || !this.hasCurrent) return this.isRigid ? "6" : "B";
    this.records.splice(this.gap - 1, 1);
    if (this.mark !== undefined) this.mark--;
    return this.moveTo(this.gap - 1, false);
  }

  toStart() {
    return this.isReadable ? this.moveTo(0, false) : "B";
  }

  toEnd() {
    const end = this.mark ?? this.records.length;
    return this.isReadable ? this.moveTo(end, end > 0) : "B";
  }

  writeEndMark() {
    if (this.use === "INPUT") return "5";
    if (this.use === "EXTEND" || !this.hasCurrent || (this.use === "OUTPUT" && this.gap < (this.mark ?? 0))) return "B";
    this.mark = this.gap;
    return this.moveTo(this.gap, false);
  }
}

const OPERATIONS = [
  "get",
  "get",
  "get",
  "put",
  "update",
  "insert",
  "delete",
  "toStart",
  "toEnd",
  "writeEndMark",
] as const;
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);

describe("random sequences against a model", () => {
  it.each(seeds(12))("sequential operations in every mode, with disc errors: seed %i", (seed) => {
    const random = seeded(seed);
    const recordLength = random.pick([8, 94, 95, 194]);
    const draft = packWith({ F: { recordLength } }, 1500, random.pick(["ascii", "sixbit"]));
    const machine = new LiocsC();
    let untilError = Infinity;
    machine.mount(random.below(10), draft, () => (untilError-- === 0 ? "error" : undefined));
    const partition = machine.load(random.below(20));
    let records: string[] = [];
    for (let session = 0; session < 10; session++) {
      const use = random.pick<Action>(
        records.length === 0 ? ["OUTPUT", "WORK"] : ["INPUT", "FIXED", "EXTEND", "EXTEND"],
      );
      const file = open(partition, "F", { use, primary: random.below(5), secondary: random.below(5) });
      const model = new Model(records, use);
      for (let step = 0; step < 60; step++) {
        const [name, record] = [random.pick(OPERATIONS), `${session}.${step}`.padStart(recordLength, "*")];
        untilError = random.below(8) === 0 ? random.below(12) : Infinity;
        const outcome = brief(file[name](record));
        expect(outcome, `${use} ${name}`).toBe(untilError < 0 ? "1" : model[name](record));
      }
      untilError = Infinity;
      expect(brief(file.close())).toBe("ok");
      if (use === "WORK") records = [];
      expect(recordsOf(draft, "F")).toEqual(records);
      expectSound(draft);
    }
  });

  it.each(seeds(12))("keyed reads, inserts and deletes: seed %i", (seed) => {
    const random = seeded(seed);
    const someKey = () => String(random.below(60)).padStart(2, "0");
    const keys = [...new Set([...Array.from({ length: 20 }, someKey), "__"])].sort();
    const density = 1 + random.below(5);
    const indexed = keys.filter((_, at) => at % density === 0);
    const draft = packWith(
      { F: { recordLength: random.pick([2, 120]), records: keys, keys: [key(0, 2)], density } },
      300,
    );
    const machine = new LiocsC();
    machine.mount(0, draft);
    const file = open(machine.load(0), "F", { use: "EXTEND" });
    for (let step = 0; step < 300; step++) {
      const wanted = someKey();
      const at = keys.findIndex((known) => known >= wanted);
      const miss = indexed.includes(wanted) ? "4" : wanted < indexed[0] ? "9" : "8";
      expect(brief(file.readForUpdate(wanted))).toBe(`${keys[at] === wanted ? "ok" : miss} ${keys[at]}`);
      if (random.below(2) === 0) continue;
      expect(brief(keys[at] === wanted ? file.delete() : file.insert(wanted))).toBe("ok");
      keys.splice(at, Number(keys[at] === wanted), ...(keys[at] === wanted ? [] : [wanted]));
    }
    file.close();
    expect(recordsOf(draft, "F", { index: 1 })).toEqual(keys);
    expect(rulesBroken(draft)).toEqual(indexed.every((known) => keys.includes(known)) ? [] : ["dmf.stale-index"]);
    rebuildIndexes(draft, "F");
    expectSound(draft);
  });
});
