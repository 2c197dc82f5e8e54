import type { Charset } from "../../../../codecs/charset.ts";
import { ebcdic037, latin1 } from "../../../../codecs/charsets.ts";
import { COLUMNS, holesText, type Card } from "../../../../codecs/notations/card-code.ts";
import type { RibValues } from "../../macro/keywords.ts";
import type { CardAssignment } from "../assignments.ts";
import { DONE, END_OF_FILE, halt, type Opened, type Report } from "../outcome.ts";
import { DESCRIPTOR, withDescriptor } from "../records.ts";
import type { DeviceRequest } from "../requests.ts";
import { isVariable, type IoBuffer, type Opening, type Processor } from "../site.ts";
import { cardModeFor, type CardMode } from "./card-modes.ts";
import { unitSizes, type UnitSizes } from "./sizes.ts";

/** A reader, a punch, or a punch that reads each card before it punches it. */
export class CardFile implements Processor {
  readonly opened: Opened;
  readonly charset: Charset;
  readonly pad: number | undefined;
  readonly settled: RibValues;
  readonly #mode: CardMode;
  readonly #input: UnitSizes;
  readonly #output: UnitSizes;
  #fed = 0;
  #punched = 0;
  /** The card last read, until it is punched or the next one is fed. */
  #held: Card | undefined;
  #isSelected = false;

  constructor(
    private readonly unit: CardAssignment,
    private readonly opening: Opening,
  ) {
    const { rib } = opening;
    const { TYPEFLE = "INOUT", STUB = "NO" } = rib;
    const [readable, writable] = [TYPEFLE !== "OUTPUT", TYPEFLE !== "INPUT"];
    this.#mode = cardModeFor(opening, readable, writable);
    const sizesFor = (columns: number, BFSZ: number | undefined): UnitSizes => {
      const most = columns * this.#mode.bytesPerColumn - (rib.RCFM?.startsWith("VAR") === true ? DESCRIPTOR : 0);
      return unitSizes({ ...rib, BFSZ }, { usual: most, most, control: 0 });
    };
    this.#input = sizesFor(STUB === "NO" ? COLUMNS : Number(STUB), rib.BFSZ);
    this.#output = sizesFor(COLUMNS, (readable ? rib.OUBLKSZ : undefined) ?? rib.BFSZ);
    const { recordFormat, recordSize, bufferSize } = writable ? this.#output : this.#input;
    if (readable && recordFormat !== "FIXUNB") halt("invalid specification", "cards that are read need RCFM=FIXUNB");
    const card = { inputBufferSize: readable && writable ? this.#input.bufferSize : 0 };
    this.opened = { device: "card", existing: false, readable, writable, recordFormat, recordSize, bufferSize, card };
    this.settled = { TYPEFLE };
    this.charset = rib.TRANS === "ASCII" ? latin1 : ebcdic037;
    // A short record leaves the rest of the card unpunched, unless the program translates it.
    this.pad = rib.TRANS === "YES" ? undefined : this.#mode.read(new Uint16Array(1))[0];
  }

  get buffer(): IoBuffer {
    return { at: this.#output.recordStart, turn: this.opened.writable ? this.#punched : Math.max(0, this.#fed - 1) };
  }

  start(): Report {
    return DONE;
  }

  perform(request: DeviceRequest): Report {
    if (request.imperative === "DMINP") return this.#read();
    if (request.imperative === "DMOUT") return this.#punch(request.record);
    if (request.imperative === "DMCTL" && request.code === "SS") this.#select(request.stacker ?? 2);
    if (request.imperative === "DMBRK") this.unit.stacker?.breakpoints.push(this.unit.stacker.cards.length);
    if (request.imperative === "CLOSE") this.#stack();
    return DONE;
  }

  #read(): Report {
    const { rib, site, name, hardware } = this.opening;
    const { width } = this.#input;
    for (;;) {
      const hasCard = this.#fed < (this.unit.hopper?.cards.length ?? 0);
      const isBad = hasCard && hardware.hasParityError("read", this.#fed + 1);
      this.#stack();
      const card = (this.#held = this.#feed());
      if (card === undefined) return END_OF_FILE;
      if (isBad) return { condition: "data check", message: hardware.parityErrorAt(this.#fed) };
      const columns = card.subarray(0, Math.ceil(width / this.#mode.bytesPerColumn));
      const invalid = this.#mode.firstInvalid(columns);
      if (invalid < 0) return { record: this.#mode.read(columns).subarray(0, width) };
      const message = `card ${this.#fed} has ${holesText(card[invalid])} in column ${invalid + 1}`;
      if (rib.AUE !== "YES") return { condition: "validity check", message };
      site.options.console?.(`${name} VALIDITY CHECK: ${message}, and is passed over`);
    }
  }

  #punch(record: Uint8Array): Report {
    const { width } = this.#output;
    const truncated = record.length > width;
    if (truncated && this.opened.recordFormat !== "FIXUNB") {
      halt("invalid record size", `the record has ${record.length} bytes, and a card takes ${width}`);
    }
    this.opening.hardware.check("write", this.#punched + 1);
    this.#punched++;
    const old = this.#held ?? this.#feed();
    // Section 4.1.1.2.5.2.4, BFSZ: a variable-length record's header is punched with it.
    const bytes = isVariable(this.opened) ? withDescriptor(record) : record.subarray(0, width);
    this.#held = this.#mode.punch(bytes).map((column, index) => column | (old?.[index] ?? 0));
    this.#stack();
    return truncated ? { truncated } : DONE;
  }

  #select(stacker: number): void {
    if (stacker !== 1 && stacker !== 2) halt("invalid imperative", `SS takes stacker 1 or 2, not ${stacker}`);
    this.#isSelected = stacker === 2;
  }

  #feed(): Card | undefined {
    const card = this.unit.hopper?.cards.at(this.#fed);
    if (card !== undefined) this.#fed++;
    return card?.slice();
  }

  #stack(): void {
    if (this.#held === undefined) return;
    const { stacker, selectStacker = stacker } = this.unit;
    (this.#isSelected ? selectStacker : stacker)?.cards.push(this.#held);
    [this.#held, this.#isSelected] = [undefined, false];
  }
}
