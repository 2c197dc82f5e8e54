import { createVolume, Draft, imageBytes, importFile, openImage } from "../../formats/index.ts";
import { transfer } from "../../formats/p800/index.ts";

const MAIN = [
  "         IDENT   MAIN",
  "* A MADE-UP PROGRAM, LONG ENOUGH FOR ITS RECORDS TO SPAN SECTORS",
  ...Array.from({ length: 24 }, (_, step) => `STEP${String(step).padEnd(5)}LDK     A1,${step}`),
  "",
  "         END     STEP0",
];

function backupOf(files: Record<string, string[] | Uint8Array[]>): Uint8Array {
  const { image } = createVolume({ system: "p800", name: "DEMO" }, { date: "1982-06-01", user: "SAG" });
  const disc = new Draft(openImage(imageBytes(image)));
  for (const [name, records] of Object.entries(files)) importFile(disc, { name, records });
  return imageBytes(transfer(disc.medium).image);
}

/** A disc is 2.7 MB, so the samples are backups, which `platter image` restores. */
export function samples(): Record<string, Uint8Array | string> {
  const loadModule = [0, 1].map((sector) => Uint8Array.from({ length: 400 }, (_, at) => sector + at * 7));
  return {
    "p800-user.tap": backupOf({ "MAIN.SC": MAIN, "NOTES.UF": ["FIRST NOTE", "SECOND NOTE"] }),
    "p800-disc.tap": backupOf({
      "MAIN.SC": MAIN,
      "MAIN.LM": loadModule,
      "BRANCH/MAIN.SC": ["         IDENT   BRANCH", "         END"],
      "BRANCH/RATES.UF": ["SAVINGS 4.25", "LOANS   9.50"],
    }),
  };
}
