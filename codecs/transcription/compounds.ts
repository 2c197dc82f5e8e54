// The steps for fields that hold others.
import { jsonText } from "../json.ts";
import type { JsonInput } from "./json-input.ts";
import type { JsonOutput } from "./json-output.ts";
import type { ContentStep, NumberStep } from "./leaves.ts";
import { Literal } from "./literal.ts";
import type { Place, Step } from "./step.ts";

const [OPEN_ARRAY, CLOSE_ARRAY, COMMA, CLOSE_OBJECT, QUOTE] = Array.from('[],}"', (text) => new Literal(text));
const SLACK = new Literal(',"slack":"');

/** At least one field, as an object. `tail` may add members of its own. */
export class GroupStep implements Step {
  readonly #keys: readonly Literal[];
  readonly #steps: readonly Step[];

  constructor(
    members: ReadonlyMap<string, Step>,
    private readonly tail?: Step,
  ) {
    this.#keys = Array.from(members.keys(), (name, at) => new Literal(`${at === 0 ? "{" : ","}${jsonText(name)}:`));
    this.#steps = [...members.values()];
  }

  print(from: Place, json: JsonOutput): boolean {
    for (let at = 0; at < this.#steps.length; at++) {
      json.literal(this.#keys[at]);
      if (!this.#steps[at].print(from, json)) return false;
    }
    if (this.tail?.print(from, json) === false) return false;
    json.literal(CLOSE_OBJECT);
    return true;
  }

  scan(json: JsonInput, to: Place): boolean {
    for (let at = 0; at < this.#steps.length; at++)
      if (!json.take(this.#keys[at]) || !this.#steps[at].scan(json, to)) return false;
    return this.tail?.scan(json, to) !== false && json.take(CLOSE_OBJECT);
  }
}

/** What is left of an area after its fields. Where its end is stated, the fill before that is not shown. */
export class SlackStep implements Step {
  constructor(
    private readonly fill: number,
    private readonly isEndStated: boolean,
  ) {}

  print(from: Place, json: JsonOutput): boolean {
    let { end } = from;
    while (this.isEndStated && end > from.at && from.bytes[end - 1] === this.fill) end--;
    if (end > from.at) {
      json.literal(SLACK);
      json.hex(from.bytes, from.at, end);
      json.literal(QUOTE);
    }
    from.at = from.end;
    return true;
  }

  scan(json: JsonInput, to: Place): boolean {
    let given = to.at;
    if (json.take(SLACK)) {
      given = json.hex(to.bytes, to.at, to.end);
      if (given <= to.at || !json.take(QUOTE) || (this.isEndStated && to.bytes[given - 1] === this.fill)) return false;
    }
    to.bytes.fill(this.fill, given, to.end);
    to.at = to.end;
    return this.isEndStated || given === to.end;
  }
}

/** Gives `inner` a room of its own: `size` bytes, or all but `leaving`. */
export class AreaStep implements Step {
  constructor(
    private readonly inner: Step,
    private readonly size: number | { readonly leaving: number },
  ) {}

  #narrow(place: Place): boolean {
    const { at, end } = place;
    place.end = typeof this.size === "number" ? at + this.size : end - this.size.leaving;
    return place.end >= at && place.end <= end;
  }

  print(from: Place, json: JsonOutput): boolean {
    const { end } = from;
    const isDone = this.#narrow(from) && this.inner.print(from, json);
    from.end = end;
    return isDone;
  }

  scan(json: JsonInput, to: Place): boolean {
    const { end } = to;
    const isDone = this.#narrow(to) && this.inner.scan(json, to);
    to.end = end;
    return isDone;
  }
}

/** A count that is not shown, and then that many items, each of at least a byte. */
export class ListStep implements Step {
  constructor(
    private readonly count: NumberStep,
    private readonly item: Step,
  ) {}

  print(from: Place, json: JsonOutput): boolean {
    if (!this.count.read(from)) return false;
    json.literal(OPEN_ARRAY);
    for (let done = 0; done < this.count.value; done++) {
      if (done > 0) json.literal(COMMA);
      if (!this.item.print(from, json)) return false;
    }
    json.literal(CLOSE_ARRAY);
    return true;
  }

  scan(json: JsonInput, to: Place): boolean {
    const start = to.at;
    if (!json.take(OPEN_ARRAY) || !this.count.write(to, 0)) return false;
    let count = 0;
    for (; !json.take(CLOSE_ARRAY); count++)
      if ((count > 0 && !json.take(COMMA)) || !this.item.scan(json, to)) return false;
    return this.count.write({ ...to, at: start }, count);
  }
}

/** A key that is shown whole, and stored without the bytes that it shares with the one before. */
export class KeyEndStep implements Step {
  isFirst = true;
  readonly #whole: Place;
  readonly #before: Uint8Array;

  constructor(
    private readonly stored: NumberStep,
    private readonly shown: ContentStep,
    length: number,
  ) {
    this.#whole = { bytes: new Uint8Array(length), at: 0, end: length };
    this.#before = new Uint8Array(length);
  }

  /** How many bytes are not stored, or -1 if that cannot be. */
  #shared({ at, end }: Place): number {
    const shared = this.#whole.end - this.stored.value;
    const isPossible = shared >= 0 && !(this.isFirst && shared > 0) && at + this.stored.value <= end;
    this.isFirst = false;
    this.#whole.at = 0;
    return isPossible ? shared : -1;
  }

  print(from: Place, json: JsonOutput): boolean {
    const shared = this.#shared(from);
    if (shared < 0) return false;
    const { bytes: key, end } = this.#whole;
    for (let at = shared; at < end; at++) key[at] = from.bytes[from.at++];
    return this.shown.print(this.#whole, json);
  }

  scan(json: JsonInput, to: Place): boolean {
    const shared = this.#shared(to);
    if (shared < 0 || !this.shown.scan(json, this.#whole)) return false;
    const { bytes: key, end } = this.#whole;
    for (let at = 0; at < shared; at++) if (key[at] !== this.#before[at]) return false;
    for (let at = shared; at < end; at++) to.bytes[to.at++] = this.#before[at] = key[at];
    return true;
  }
}

/** Entries with packed keys, up to the first whose `last` field has the value `end`. */
export class FrontCodedStep implements Step {
  constructor(
    private readonly entry: Step,
    private readonly key: KeyEndStep,
    private readonly last: NumberStep,
    private readonly end: number,
  ) {}

  print(from: Place, json: JsonOutput): boolean {
    this.key.isFirst = true;
    json.literal(OPEN_ARRAY);
    while (this.entry.print(from, json)) {
      const isLast = this.last.value === this.end;
      json.literal(isLast ? CLOSE_ARRAY : COMMA);
      if (isLast) return true;
    }
    return false;
  }

  scan(json: JsonInput, to: Place): boolean {
    this.key.isFirst = true;
    for (let before = OPEN_ARRAY; json.take(before) && this.entry.scan(json, to); before = COMMA)
      if (this.last.value === this.end) return json.take(CLOSE_ARRAY);
    return false;
  }
}
