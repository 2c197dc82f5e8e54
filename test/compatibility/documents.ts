// The stored formats that are newer than 0.1.0, each as one small JSON value.
import { readFileSync } from "node:fs";
import { declarationOf } from "../../codecs/index.ts";
import { keep, layoutFromCopybook, openImage, structureNamed } from "../../formats/index.ts";

const COPYBOOK = `
       01  ORDERS.
           05  LINE-COUNT  PIC 9.
           05  ORDER-LINE  OCCURS 0 TO 3 DEPENDING ON LINE-COUNT.
               10  PART    PIC X(2).
               10  AMOUNT  PIC 9V9.
`;

export const DOCUMENTS = {
  "nested.layout.json": () => layoutFromCopybook(COPYBOOK),
  "declaration.json": () => declarationOf(structureNamed("toss.vtoc-record")),
  "manifest.json": () => keep(openImage(readFileSync("samples/ibm-labels.aws")), { all: true }).manifest(),
};
