export type Usage =
  | "display"
  | "national"
  | "double-byte"
  | "packed"
  | "unsigned-packed"
  | "binary"
  | "native"
  | "little-endian"
  | "smallest"
  | "single"
  | "double"
  | "address"
  | "long-address";

/** IBM's, and then those of Micro Focus, GnuCOBOL and Cobrix whose size is beyond doubt. */
const USAGES: Readonly<Record<string, Usage>> = {
  DISPLAY: "display",
  NATIONAL: "national",
  "DISPLAY-1": "double-byte",
  "PACKED-DECIMAL": "packed",
  "COMP-3": "packed",
  BINARY: "binary",
  COMP: "binary",
  "COMP-4": "binary",
  "COMP-5": "native",
  "COMP-1": "single",
  "COMP-2": "double",
  INDEX: "address",
  POINTER: "address",
  "POINTER-32": "address",
  "FUNCTION-POINTER": "address",
  "PROCEDURE-POINTER": "long-address",

  "COMP-0": "binary",
  "COMP-6": "unsigned-packed",
  "COMP-3U": "unsigned-packed",
  "COMP-9": "little-endian",
  "COMP-X": "smallest",
};

export function usageNamed(word: string): Usage | undefined {
  return USAGES[word.replace(/^COMPUTATIONAL/, "COMP")];
}
