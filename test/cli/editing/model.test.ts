// Random changes to volumes of every system that can be written, against a plain model.
import fc from "fast-check";
import { expect, it } from "vitest";
import { copyFile } from "../../../formats/api/change/copy.ts";
import { renameFile } from "../../../formats/api/changes.ts";
import { keyOf } from "../../../formats/access/keys.ts";
import { createVolume, Draft, imageBytes, importFile, importRecords } from "../../../formats/index.ts";
import { openImage, openVolumes, removeFile, validate } from "../../../formats/index.ts";
import { systems } from "../../../formats/registry.ts";
import { seeded, type Random } from "../../support/random.ts";

interface Kind {
  system: string;
  device?: string;
  /** For `createVolume`. */
  settings?: Record<string, number>;
  /** The forms of its files. */
  forms?: { keys?: string[]; organisation?: string }[];
  nameOf?: (stem: string) => string;
}

const TWO_KEYS = ["0:6", "6:2,dup,chg"];
const KINDS: Kind[] = [
  { system: "toss", device: "PTS6791", forms: [{}, { keys: TWO_KEYS }, { keys: TWO_KEYS, organisation: "e" }] },
  { system: "os3", device: "8416", forms: [{}, { keys: TWO_KEYS }] },
  {
    system: "dmf",
    device: "model40",
    settings: { sectors: 4000 },
    forms: [{}, { keys: ["0:6"] }],
    nameOf: (stem) => `POOL.${stem}`,
  },
  { system: "p800", device: "X1215", nameOf: (stem) => `${stem}.UF` },
  { system: "gcos8", device: "tape" },
  { system: "labelled-tape" },
  { system: "ibm-diskette", device: "diskette-2D" },
];
const [LENGTH, STEPS, MOST_FILES] = [20, 25, 4];

/** A volume, and the records that each of its files should have, as text. */
class Subject {
  readonly draft;
  readonly files = new Map<string, string[]>();
  #names = 0;

  constructor(readonly kind: Kind) {
    const { image } = createVolume({ system: kind.system, device: kind.device, name: "MODEL" }, kind.settings);
    this.draft = new Draft(openImage(imageBytes(image)));
  }

  newName = () => (this.kind.nameOf ?? String)(`F${++this.#names}`);

  check(step: string) {
    const faults = validate(this.draft.medium).filter(({ severity }) => severity !== "note");
    expect(faults, step).toEqual([]);
    const volumes = openVolumes(this.draft.medium);
    const listed = volumes.files.filter(({ partOf }) => partOf === undefined);
    expect(listed.map(({ name }) => name).sort(), step).toEqual([...this.files.keys()].sort());
    for (const file of listed) {
      const charset = volumes.charsetOf(file);
      const read = (index?: number) => [...volumes.records(file, { index })].map(({ bytes }) => charset.decode(bytes));
      const wanted = this.files.get(file.name)!;
      expect(read(), `${step}: ${file.name}`).toEqual(wanted);
      for (const [at, key] of (file.indexes ?? []).entries()) {
        const byIndex = read(at + 1);
        const keys = byIndex.map((text) => Buffer.from(keyOf(key, charset.encode(text))).toString("hex"));
        expect(keys, `${step}: ${file.name}, index ${at + 1}`).toEqual(keys.toSorted());
        expect(byIndex.toSorted(), `${step}: ${file.name}, index ${at + 1}`).toEqual(wanted.toSorted());
      }
    }
  }
}

function stepsOn(random: Random) {
  let serial = 0;
  const rest = () => Array.from({ length: LENGTH - 6 }, () => random.pick([..."ABC"])).join("");
  const fresh = () => Array.from({ length: 1 + random.below(60) }, () => String(++serial).padStart(6, "0") + rest());
  const indexesOf = ({ draft }: Subject, name: string) => openVolumes(draft.medium).file(name).indexes ?? [];

  async function update(subject: Subject, name: string, additions: string[]) {
    const records = subject.files.get(name)!;
    const isByKey = indexesOf(subject, name).length > 0 && random.below(2) === 0;
    const rows = [...records.keys()].filter(() => random.below(3) === 0).reverse();
    for (const at of rows) if (random.below(4) > 0) records[at] = records[at].slice(0, 6) + rest();
    const lines = [
      ...rows.map((at) => `${isByKey ? "" : at + 1},${records[at]}`),
      ...additions.map((text) => `,${text}`),
    ];
    const from = `number,text\n${lines.join("\n")}\n`;
    await importRecords(subject.draft, { name, from, format: "csv", update: true, append: additions.length > 0 });
    records.push(...additions);
  }

  return {
    create(subject: Subject) {
      const [name, records] = [subject.newName(), fresh()];
      importFile(subject.draft, { name, records, recordLength: LENGTH, ...random.pick(subject.kind.forms ?? [{}]) });
      subject.files.set(name, records);
    },
    append(subject: Subject, name: string) {
      const records = fresh();
      importFile(subject.draft, { name, records, append: true });
      subject.files.get(name)!.push(...records);
    },
    update: (subject: Subject, name: string) => update(subject, name, []),
    updateAndAppend: (subject: Subject, name: string) => update(subject, name, fresh()),
    replace(subject: Subject, name: string) {
      const [records, indexes] = [fresh(), indexesOf(subject, name)];
      importFile(subject.draft, { name, records, replace: true });
      expect(indexesOf(subject, name)).toEqual(indexes);
      subject.files.set(name, records);
    },
    cp(subject: Subject, file: string, other: Subject) {
      const to = random.pick([subject, other]);
      const name = to.newName();
      const { warnings = [] } = copyFile(subject.draft, to.draft, { file, name });
      if (to === subject)
        expect([warnings.filter((warning) => !warning.startsWith("pool")), indexesOf(to, name)]).toEqual([
          [],
          indexesOf(subject, file),
        ]);
      to.files.set(name, [...subject.files.get(file)!]);
      other.check(`a copy from ${subject.kind.system} to ${to.kind.system}`);
    },
    mv(subject: Subject, name: string) {
      const newName = subject.newName();
      renameFile(subject.draft, name, newName);
      subject.files.set(newName, subject.files.get(name)!).delete(name);
    },
    rm(subject: Subject, name: string) {
      removeFile(subject.draft, name);
      subject.files.delete(name);
    },
  };
}

it("covers every system that can be written", () => {
  const writable = systems.filter(({ importFile }) => importFile !== undefined).map(({ name }) => name);
  expect(KINDS.map(({ system }) => system).sort()).toEqual(writable.sort());
});

it.each(KINDS)("$system follows the model through random changes", async (kind) => {
  const random = seeded(fc.readConfigureGlobal().seed! + KINDS.indexOf(kind));
  const [subject, other] = [new Subject(kind), new Subject(random.pick(KINDS.filter((each) => each !== kind)))];
  const steps = stepsOn(random);
  for (let count = 1; count <= STEPS; count++) {
    const names = [...subject.files.keys()];
    const any = random.pick(Object.keys(steps) as (keyof typeof steps)[]);
    const step = names.length < 2 ? "create" : names.length > MOST_FILES ? "rm" : any;
    await steps[step](subject, random.pick(names), other);
    subject.check(`step ${count}, ${step}`);
  }
});
