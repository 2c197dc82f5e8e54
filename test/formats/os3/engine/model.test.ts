import { expect, it } from "vitest";
import { Engine, orThrow, type LogicalFile } from "../../../../formats/os3/index.ts";
import { seeded } from "../../../support/random.ts";
import { expectSound, shortPack, textsOf } from "../packs.ts";
import { got } from "./support.ts";

// Slots of 64 bytes, so four share a sector and so a lock. Digits sort alike in ASCII and EBCDIC.
const RIB = "ACCESS=SADD,RCSZ=63,RCB=YES,INDS=256,KEY1=(3,0),KEY2=(1,3,DUP,CHG)";
const keyOf = (text: string, key: number) => (key === 1 ? text.slice(0, 3) : text[3]);
const sectorOf = (number: number) => Math.ceil(number / 4);
const rank = (key: string, number: number) => `${key}:${String(number).padStart(5, "0")}`;

interface User {
  readonly file: LogicalFile;
  key: number;
  /** The next keyed record is the first that ranks above this. */
  after: string;
  next: number;
  current?: number;
  locked?: number;
}

it.each([1, 2, 3, 4, 5, 6])("agrees with a model through random imperatives by three jobs (seed %i)", (seed) => {
  const { below, pick } = seeded(seed);
  const [volumes, engine] = [[shortPack(4, "ONE"), shortPack(30, "TWO")], new Engine()];
  const slots: ({ text: string; keyed: boolean } | undefined)[] = [undefined];
  const users = [1, 2, 3].map((): User => {
    const file = engine.job().assign("FILE", { device: "disk", volumes, create: true });
    orThrow(file.open(RIB));
    return { file, key: 1, after: "", next: 1 };
  });
  const ordered = (key: number) =>
    slots
      .flatMap((slot, number) => (slot?.keyed ? { number, rank: rank(keyOf(slot.text, key), number) } : []))
      .sort((left, right) => (left.rank < right.rank ? -1 : 1));
  const anyKey = () => String(below(400)).padStart(3, "0");

  function lock(user: User, number: number) {
    const isFree = users.every((other) => other === user || other.locked !== sectorOf(number));
    user.locked = isFree ? sectorOf(number) : undefined;
    return isFree;
  }

  function input(user: User) {
    const [processing, mode, retrieval] = [
      pick(["KEY", "UNK"] as const),
      pick(["SEQ", "SEQ", "RAN", "RANH"] as const),
      pick(["INF", "MOD"] as const),
    ];
    const [key, recordNumber] = [keyOf(anyKey() + below(10), user.key), 1 + below(slots.length + 1)];
    const entry = ordered(user.key).find(({ rank }) => (mode === "SEQ" ? rank > user.after : rank.startsWith(key)));
    const unkeyed = slots.findIndex((slot, at) => slot && (mode === "SEQ" ? at >= user.next : at === recordNumber));
    const number = processing === "KEY" ? (entry?.number ?? -1) : unkeyed;
    const seen = got(user.file.input({ processing, mode, retrieval, key, recordNumber }));
    user.current = undefined;
    if (number < 0) {
      if (retrieval === "MOD") user.locked = undefined;
      return [seen, mode === "SEQ" ? "end of file" : "record not found"];
    }
    if (retrieval === "MOD" && !lock(user, number)) return [seen, "waiting"];
    if (retrieval === "MOD") user.current = number;
    if (mode !== "RANH" && processing === "KEY") user.after = entry!.rank;
    if (mode !== "RANH" && processing === "UNK") user.next = number + 1;
    return [seen, slots[number]!.text];
  }

  function output(user: User) {
    const [text, keyed] = [anyKey() + below(10) + below(1000), below(5) > 0];
    const recordNumber = below(4) === 0 ? 1 + below(slots.length + 3) : undefined;
    const number = recordNumber ?? slots.length;
    const seen = got(user.file.output(text, { processing: keyed ? "KEY" : "UNK", recordNumber }));
    const isFree = lock(user, number);
    user.locked = undefined;
    if (!isFree) return [seen, "waiting"];
    if (slots[number]) return [seen, "record exists"];
    if (keyed && ordered(1).some(({ rank }) => rank.startsWith(keyOf(text, 1)))) return [seen, "duplicate key"];
    slots[number] = { text, keyed };
    return [seen, "done"];
  }

  function change(user: User) {
    const old = slots[user.current ?? 0];
    const text = below(3) === 0 ? undefined : (below(8) === 0 || !old ? anyKey() : keyOf(old.text, 1)) + below(10000);
    const seen = got(text === undefined ? user.file.delete() : user.file.update(text));
    if (user.current === undefined) return [seen, "invalid macro sequence"];
    if (user.locked === undefined) return [seen, "block not locked"];
    user.locked = undefined;
    if (text !== undefined && old!.keyed && keyOf(text, 1) !== keyOf(old!.text, 1)) return [seen, "key changed"];
    slots[user.current] = text === undefined ? undefined : { text, keyed: old!.keyed };
    user.current = undefined;
    return [seen, "done"];
  }

  function select(user: User) {
    const [keyOfReference, relation, key] = [1 + below(2), pick(["EQ", "GE", "GT"] as const), String(below(6))];
    const matches = ([first]: string) =>
      relation === "EQ" ? first === key : relation === "GE" ? first >= key : first > key;
    const entry = ordered(keyOfReference).find(({ rank }) => matches(rank));
    [user.key, user.after] = [keyOfReference, entry ? rank(entry.rank.split(":")[0], entry.number - 1) : ""];
    return [user.file.select({ keyOfReference, relation, key, partial: 1 }).recordNumber, entry?.number];
  }

  const met = new Set<unknown>();
  for (let step = 0; step < 1500; step++) {
    const act = pick([input, input, input, output, output, change, change, select]);
    const [seen, due] = act(pick(users));
    expect(seen, `step ${step}, ${act.name}`).toBe(due);
    met.add(due);
  }
  orThrow(engine.close());
  expect([...met]).toEqual(expect.arrayContaining(["waiting", "block not locked", "duplicate key", "record exists"]));
  expect(textsOf(volumes, "FILE")).toEqual(slots.flatMap((slot) => slot?.text ?? []));
  expect(textsOf(volumes, "FILE", { index: 2 })).toEqual(ordered(2).map(({ number }) => slots[number]!.text));
  expectSound(volumes);
});
