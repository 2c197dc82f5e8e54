import { Deck } from "../../formats/os3/index.ts";

const JOB = `// JOB PAYROLL
// DVC 20  // LFD PRNTR
// DVC 50  // VOL PACK01  // LBL STAFF  // LFD MASTER
// EXEC PAYRUN
/$
0001 ABEL     CLERK
0002 BAKER    TELLER
0003 CHARLIE  MANAGER
/*
/&
`;

export function samples(): Record<string, Uint8Array | string> {
  const deck = Deck.fromText(JOB);
  return { "os3-job.h16": deck.toBytes("h16"), "os3-job.h80": deck.toBytes("h80") };
}
