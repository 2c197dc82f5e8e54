import { expect, it } from "vitest";
import { assembleRib, cdib, Deck, Engine, functionCodes, Listing } from "../../../../formats/os3/index.ts";
import type { Assignment } from "../../../../formats/os3/index.ts";
import { seeded } from "../../../support/random.ts";
import { expectSound, shortPack } from "../packs.ts";
import { prepped } from "./support.ts";

const [CDIB, RIB, WORK, TAG, SIZE] = [0x100, 0x200, 0x400, 0x700, 0x2000];
const IMPERATIVES = [...Object.values(functionCodes), ...Array<number>(4).fill(functionCodes.DMOUT), 0xee];

/** Each RIB takes a few of these, so many contradict themselves. */
const OPERANDS = `BFSZ=1 BFSZ=84 BFSZ=512 BFSZ=65535 BFSZ=.1792 WORK=NO WORK=YES IOA1=4096 IOA1=8190 IOA1=.1792 IORG=(2)
  MODE=RAN KEY1=(3,4) KEY2=(80,4,DUP,CHG) KEY1=.1792 INDS=256,KARG=1536,KEY1=(3,4) KARG=8191 SKAD=1664 SKAD=.1792 PROC=KEY
  PROC=INDO RETR=MOD RETR=REP RCB=YES OUTF=YES VMNT=ONE ACCESS=SADD AUTOIO=YES NUMREC=.1792 BASE=(3,0) OPTN=YES RCSZ=5
  RCSZ=80 RCSZ=32767 RCSZ=(4) RCFM=VAR RCFM=VARBLK RCFM=FIXBLK RCFM=UNDEF WKFM=VAR WKFM=VARI TRUNC=YES FILABL=STD FILABL=NSTD
  TYPEFLE=OUTPUT TYPEFLE=INPUT READ=BACK BKNO=YES BUFOFF=4 TRANS=ASCII ULABEL=YES TPMARK=NO CLRW=NO OPRW=NO CKPTREC=YES
  VARBLD=(5) CDMODE=BINARY STUB=51 OUBLKSZ=3 TRANS=YES,ITBL=1792,OTBL=8000 CONTROL=CTL PRINTOV=YES UCS=ON`.split(/\s+/);

const hopper = () => Deck.fromText("A CARD\n".repeat(5));
const devices: Record<string, () => Assignment> = {
  disk: () => ({ device: "disk", volumes: [shortPack(9, "ONE"), shortPack(9, "TWO")], create: true }),
  tape: () => ({ device: "tape", volumes: [prepped("ONE"), prepped("TWO")], reelBytes: 900 }),
  "read-punch": () => ({ device: "read-punch", hopper: hopper(), stacker: new Deck() }),
  printer: () => ({ device: "printer", listing: new Listing() }),
};

/** The entries of each operand, between the start and end marks that they all share. */
const assembled = OPERANDS.map((operand) => [...assembleRib(operand).bytes]);
const [start, end] = [assembled[0].slice(0, 2), assembled[0].slice(-2)];

it.each(Object.keys(devices))("any CDIB, RIB and registers get a status from a %s", (name) => {
  const { below, pick, bytes } = seeded(name.length);
  const assignment = devices[name]();
  const job = new Engine({ cannedMessages: { 0: "A _" } }).job({ FILE: assignment });
  const [memory, registers] = [bytes(SIZE), new Int32Array(16)];
  const codes = new Set<number>();
  for (let turn = 0; turn < 1000; turn++) {
    const entries = Array.from({ length: below(7) }, () => pick(assembled).slice(2, -2));
    memory.set([...start, ...entries.flat(), ...end], RIB);
    memory.set(cdib.encode({ filename: "FILE" }), CDIB);
    memory.set([pick([0, 0, 0, 255]), below(90), 0, 0, pick([0x5b, 1, below(256)]), ...bytes(2)], WORK);
    memory.set([0, 0, pick([0, 0, 0, 255]), below(9)], 1664);
    memory.set(bytes(1), pick([RIB + below(99), CDIB + below(cdib.size), CDIB + cdib.offsets.flags, TAG + below(4)]));
    const imperative = job.file("FILE").isOpen ? pick(IMPERATIVES) : functionCodes.OPEN;
    memory[CDIB + cdib.offsets.function] = imperative;
    for (const at of [3, 18, 19]) memory[CDIB + at] = pick([0, below(3), below(4), below(19)]);
    const usual = [functionCodes.OPEN, functionCodes.DMAPY, functionCodes.DMQRY].some((code) => code === imperative);
    registers.set([
      below(5) > 0 ? (usual ? RIB : WORK) : pick([below(4), below(SIZE), -1]),
      CDIB,
      0,
      -below(2),
      below(99),
    ]);
    codes.add(job.call({ memory, registers }).conditionCode);
  }
  expect([...codes]).toEqual(expect.arrayContaining([0, 1]));
  expect(job.close().ok).toBe(true);
  if (assignment.device === "disk") expectSound(assignment.volumes as never);
});

it("does not search all memory for the end of a RIB", () => {
  const [memory, registers] = [new Uint8Array(2 ** 24), [RIB, CDIB]];
  memory.set(cdib.encode({ filename: "FILE", function: "OPEN" }), CDIB);
  memory.set(start, RIB);
  memory.set(end, memory.length - end.length);
  expect(new Engine().job().call({ memory, registers })).toMatchObject({ message: "there is no RIB at 200 hex" });
});
