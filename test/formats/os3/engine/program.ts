import { ebcdic037, fromHex, toHex } from "../../../../codecs/index.ts";
import { assembleRib, cdib, Engine, type Assignment, type EngineOptions } from "../../../../formats/os3/index.ts";
import { ebcdic } from "../packs.ts";

export const symbols = {
  CDIB: 0x100,
  RIB: 0x200,
  RIB2: 0x300,
  WORK: 0x400,
  LABEL: 0x500,
  KARG: 0x600,
  SKAD: 0x680,
  TAG: 0x700,
  INDA: 0xf00,
  BUFF: 0x1000,
  BUFF2: 0x1800,
};
const { CDIB, RIB } = symbols;
export const KEYED =
  "RCSZ=8,RCB=YES,KEY1=(3,0),KEY2=(2,4,DUP),INDS=256,INDA=INDA,IOA1=BUFF,KARG=KARG,SKAD=SKAD,PROC=KEY";

/** A program in memory, with one CDIB for the file FILE. */
export function program(assignment?: Assignment, options: EngineOptions = {}) {
  const [memory, registers] = [new Uint8Array(0x2000), new Uint32Array(16)];
  const job = new Engine(options).job(assignment && { FILE: assignment });
  memory.set(cdib.encode({ filename: "FILE" }), CDIB);
  registers[1] = CDIB;
  const self = {
    job,
    memory,
    registers,
    put: (address: number, text: string) => memory.set(ebcdic(text), address),
    poke: (address: number, hex: string) => memory.set(fromHex(hex)!, address),
    hex: (address: number, length: number) => toHex(memory, address, address + length),
    text: (address: number, length: number) => ebcdic037.decode(memory, address, address + length),
    rib: (call: string, address = RIB) => (memory.set(assembleRib(call, { symbols }).bytes, address), address),
    /** Returns the condition code. */
    call(register0: number, imperative: string, ...operands: unknown[]) {
      registers[0] = register0;
      (job.setImperative as (...all: unknown[]) => void)(memory, CDIB, imperative, ...operands);
      return job.call({ memory, registers }).conditionCode;
    },
    open: (call: string) => self.call(self.rib(call), "OPEN"),
  };
  return self;
}
