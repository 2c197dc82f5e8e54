import { expect } from "vitest";
import {
  orThrow,
  type DataSet,
  type Engine,
  type Logging,
  type Outcome,
  type Read,
  type Task,
} from "../../../../formats/toss/engine/index.ts";
import type { Random } from "../../../support/random.ts";
import { bytesOf, keys, open, textOf } from "./support.ts";

/** A record is a prime key, a group that many records share, a flag that a third index asks for, and a serial. */
export interface Shape {
  readonly keyLength: number;
  readonly groups: number;
  readonly order: "random" | "rising" | "falling";
}

interface Row {
  readonly text: string;
  /** When it entered each index, which orders equal keys. */
  readonly arrivals: readonly number[];
}

type Rows = Map<string, Row>;
type Place = { key: string; arrival: number };

interface Player {
  readonly task: Task;
  readonly file: DataSet;
  /** The prime keys of the records that it holds. */
  held: Set<string>;
  /** The arrivals of the entries that its transaction has removed. One that comes back keeps its place. */
  removed: Map<string, number>;
  places: (Place | undefined)[];
  committedPlaces: (Place | undefined)[];
  parked?: () => void;
}

export function parametersFor({ keyLength }: Shape, isEdm: boolean) {
  const [prime, group] = [`0:${keyLength}`, `${keyLength}:${keyLength},dup`];
  const indexes = isEdm ? keys(prime, group, `${group},if:${2 * keyLength}=0x59`) : keys(prime, group);
  return { name: "MODEL", recordLength: 2 * keyLength + 7, sections: [{ records: isEdm ? 30 : 900 }], keys: indexes };
}

/** Random instructions by several tasks, each checked against maps and sorted lists. */
export class Model {
  readonly players: Player[];
  readonly committed: Rows = new Map();
  readonly seen = new Set<string>();
  onCommit = () => {};
  readonly #rows: Rows = new Map();
  readonly #indexes: number[];
  #clock = 0;

  constructor(
    engine: Engine,
    private readonly random: Random,
    private readonly shape: Shape,
    private readonly rules: { isEdm: boolean; logging: Logging; tasks: number },
  ) {
    this.#indexes = rules.isEdm ? [0, 1, 2] : [0, 1];
    this.players = Array.from({ length: rules.tasks }, () => {
      const task = engine.task();
      const file = open(task, { name: "MODEL", logging: rules.logging, growthFactor: 200 }, "INOUT", "PROT");
      return { task, file, held: new Set(), removed: new Map(), places: [], committedPlaces: [] };
    });
  }

  /** The records in the order of each index. */
  orders(rows: Rows = this.#rows) {
    return this.#indexes.map((index) => this.#entries(index, rows).map(({ text }) => text));
  }

  step() {
    const ready = this.players.filter(({ parked }) => parked === undefined);
    expect(ready.length, "a deadlock went unnoticed").toBeGreaterThan(0);
    const player = this.random.pick(ready);
    const dice = this.random.below(100);
    if (dice < 35) this.#write(player);
    else if (dice < 45) this.#read(player);
    else if (dice < 60) this.#readNext(player, this.random.pick(this.#indexes));
    else if (dice < 73) this.#rewrite(player);
    else if (dice < 83) this.#discard(player);
    else if (dice < 95 || !this.rules.isEdm) this.commit(player);
    else {
      orThrow(player.task.rollback());
      this.#end(player, false);
    }
    for (const { parked } of this.players) parked?.();
  }

  commit(player: Player) {
    orThrow(player.task.commit());
    this.#end(player, true);
  }

  #end(player: Player, isCommit: boolean) {
    const isUndone = !isCommit && (this.rules.logging === "transaction" || this.rules.logging === "both");
    const [from, to] = isUndone ? [this.committed, this.#rows] : [this.#rows, this.committed];
    for (const prime of player.held) {
      const row = from.get(prime);
      if (row === undefined) to.delete(prime);
      else to.set(prime, row);
    }
    if (isUndone) player.places = [...player.committedPlaces];
    Object.assign(player, {
      held: new Set(),
      removed: new Map(),
      committedPlaces: [...player.places],
      parked: undefined,
    });
    this.onCommit();
  }

  #keyText(value: number) {
    const { keyLength } = this.shape;
    // Long keys differ in their first byte, so that packing saves nothing.
    return String.fromCharCode(value % 256).repeat(keyLength);
  }

  #keyOf(index: number, text: string) {
    const { keyLength } = this.shape;
    if (index === 2 && text[2 * keyLength] !== "Y") return undefined;
    return index === 0 ? text.slice(0, keyLength) : text.slice(keyLength, 2 * keyLength);
  }

  #entries(index: number, rows = this.#rows) {
    return [...rows.values()]
      .flatMap(({ text, arrivals }) => {
        const key = this.#keyOf(index, text);
        return key === undefined ? [] : [{ key, text, arrival: index === 0 ? 0 : arrivals[index] }];
      })
      .sort(byPlace);
  }

  #record(prime: string, group = this.#keyText(255 - this.random.below(this.shape.groups))) {
    return prime + group + this.random.pick(["Y", "N"]) + String(++this.#clock).padStart(6);
  }

  #somePrime() {
    const known = [...this.#rows.keys(), ...this.players.flatMap(({ held }) => [...held, ...held, ...held])];
    return known.length > 0 && this.random.below(8) > 0
      ? this.random.pick(known)
      : this.#keyText(this.random.below(256));
  }

  /** Issues an instruction, and hands its outcome on unless it has met another task's record. */
  #issue<Result>(
    player: Player,
    target: () => string | undefined,
    instruction: () => Outcome<Result>,
    then: (outcome: Outcome<Result>) => void,
  ) {
    const { isEdm } = this.rules;
    const others = this.players.filter((other) => other !== player);
    const prime = target();
    const mustMeet =
      prime !== undefined && (isEdm || this.#rows.has(prime)) && others.some(({ held }) => held.has(prime));
    const outcome = instruction();
    const { condition } = outcome;
    const hasMet = ["waiting", "deadlock", "record protected"].includes(condition);
    this.seen.add(condition);
    player.parked = condition === "waiting" ? () => this.#issue(player, target, instruction, then) : undefined;
    if (mustMeet) expect(hasMet, condition).toBe(true);
    if (!hasMet) return then(outcome);
    expect(condition === "record protected").toBe(!isEdm);
    expect(others.some(({ held, parked }) => held.size > 0 || parked !== undefined)).toBe(true);
    if (condition === "deadlock") expect(others.some(({ parked }) => parked !== undefined)).toBe(true);
    if (condition !== "waiting") this.#end(player, false);
  }

  #put(player: Player, prime: string, text: string) {
    const old = this.#rows.get(prime);
    const arrivals = this.#indexes.map((index) => {
      if (old !== undefined)
        player.removed.set(`${prime} ${index} ${this.#keyOf(index, old.text)}`, old.arrivals[index]);
      return player.removed.get(`${prime} ${index} ${this.#keyOf(index, text)}`) ?? ++this.#clock;
    });
    this.#rows.set(prime, { text, arrivals });
    player.held.add(prime);
  }

  #write(player: Player) {
    const { order } = this.shape;
    const turn = this.#rows.size + this.random.below(3);
    const prime = this.#keyText(order === "random" ? this.random.below(256) : order === "rising" ? turn : 1023 - turn);
    const text = this.#record(prime);
    this.#issue(
      player,
      () => prime,
      () => player.file.writeIndexed(bytesOf(text)),
      (outcome) => {
        if (this.#rows.has(prime)) return expect(outcome.condition).toBe("duplicate key error");
        orThrow(outcome);
        this.#put(player, prime, text);
      },
    );
  }

  #found(
    player: Player,
    index: number,
    outcome: Outcome<Read>,
    wanted: (Place & { text: string }) | undefined,
    otherwise: string,
  ) {
    expect(outcome.ok ? textOf(outcome.record) : outcome.condition).toBe(wanted?.text ?? otherwise);
    if (wanted === undefined) return;
    if (!this.rules.isEdm) player.places = [];
    player.places[index] = wanted;
    player.held.add(this.#keyOf(0, wanted.text)!);
  }

  #read(player: Player) {
    const prime = this.#somePrime();
    this.#issue(
      player,
      () => prime,
      () => player.file.readIndexed(bytesOf(prime)),
      (outcome) => {
        const row = this.#rows.get(prime);
        this.#found(player, 0, outcome, row && { key: prime, arrival: 0, text: row.text }, "key not found");
      },
    );
  }

  #readNext(player: Player, index: number) {
    const next = () =>
      this.#entries(index).find(
        (entry) => player.places[index] === undefined || byPlace(entry, player.places[index]) > 0,
      );
    const target = () => next()?.text.slice(0, this.shape.keyLength);
    this.#issue(
      player,
      target,
      () => player.file.readIndexedSequential({ index: index + 1 }),
      (outcome) => this.#found(player, index, outcome, next(), "end of file"),
    );
  }

  #rewrite(player: Player) {
    const prime = this.#somePrime();
    const old = this.#rows.get(prime);
    const text = this.#record(prime, this.rules.isEdm || old === undefined ? undefined : this.#keyOf(1, old.text));
    this.#issue(
      player,
      () => prime,
      () => player.file.rewriteIndexed(bytesOf(text)),
      (outcome) => {
        if (!this.#rows.has(prime)) return expect(outcome.condition).toBe("key not found");
        orThrow(outcome);
        this.#put(player, prime, text);
      },
    );
  }

  #discard(player: Player) {
    const prime = this.#somePrime();
    this.#issue(
      player,
      () => prime,
      () => player.file.discardIndexed(bytesOf(prime)),
      (outcome) => {
        if (!this.#rows.delete(prime)) return expect(outcome.condition).toBe("key not found");
        orThrow(outcome);
        // Under SDM the key is free at once.
        if (this.rules.isEdm) player.held.add(prime);
        else player.held.delete(prime);
        for (const entry of player.removed.keys()) if (entry.startsWith(`${prime} `)) player.removed.delete(entry);
      },
    );
  }
}

function byPlace(left: Place, right: Place) {
  return left.key < right.key ? -1 : left.key > right.key ? 1 : left.arrival - right.arrival;
}

/** The records of MODEL in the order of each of its indexes. */
export function ordersIn(engine: Engine) {
  using file = open(engine.task(), "MODEL");
  const indexes = orThrow(file.readParameters()).parameters.keys ?? [];
  return indexes.map((_, place) => Array.from(file.range({ index: place + 1 }), ({ record }) => textOf(record)));
}
