// How well, and how quickly, layouts are inferred.
import { existsSync } from "node:fs";
import { inferLayout, openImage, proposeLayout } from "platter";
import { accuracyOf, averaged, type Accuracy } from "../support/business/accuracy.ts";
import { businessFile, SEEDS, type BusinessFile } from "../support/business/file.ts";
import { PUBLIC_FILES, readPublic } from "../support/business/public.ts";
import { fullPack, tape } from "./inputs.ts";
import { measureCommand, platter } from "./processes.ts";
import { memory, milliseconds, printTable, type Line } from "./table.ts";

const GOAL: Accuracy = { precision: 0.8, recall: 0.65 };
const PUBLIC_FOLDER = "../shared/copybooks";
const GENERATED_FILES = 1000;
const MOST_SECONDS = 2;
const LEAST_LENGTHS_FOUND = 0.95;

const GROUPS: Record<string, (file: BusinessFile) => boolean> = {
  "Generated, all": () => true,
  "Generated, EBCDIC": ({ charset }) => charset.name !== "iso646",
  "Generated, ASCII": ({ charset }) => charset.name === "iso646",
  "Generated, 10 records or fewer": ({ records }) => records.length <= 10,
  "Generated, varying length": ({ isFixed }) => !isFixed,
};

function lineOf(name: string, results: readonly Accuracy[]): Line {
  const { precision, recall } = averaged(results);
  return {
    cells: [name, String(results.length), precision.toFixed(2), recall.toFixed(2)],
    isReached: precision >= GOAL.precision && recall >= GOAL.recall,
  };
}

function* boundaries(files: readonly BusinessFile[]): Generator<Line> {
  // No keys are given, as for a plain file.
  const results = files.map(({ records, fields }) => accuracyOf(inferLayout(records).fields, fields));
  for (const [name, isIn] of Object.entries(GROUPS))
    yield lineOf(
      name,
      results.filter((_, index) => isIn(files[index])),
    );
  if (!existsSync(PUBLIC_FOLDER)) return;
  const publics = PUBLIC_FILES.map((file) => readPublic(PUBLIC_FOLDER, file));
  yield lineOf(
    "Public",
    publics.map(({ records, fields }) => accuracyOf(inferLayout(records).fields, fields)),
  );
}

function isFound({ records, recordLength, charset }: BusinessFile): boolean {
  try {
    const { layout } = proposeLayout(
      openImage(Buffer.concat(records), "file", { container: "flat" }),
      {},
      { system: "record-file" },
    );
    return layout.recordLength === recordLength && layout.charset === charset.name;
  } catch {
    return false;
  }
}

function* plainFiles(files: readonly BusinessFile[]): Generator<Line> {
  const fixed = files.filter(({ isFixed, records }) => isFixed && records.length > 1);
  const found = fixed.filter(isFound).length;
  yield {
    cells: ["Record length and character set, both right", `${found} of ${fixed.length} generated files`],
    isReached: found >= LEAST_LENGTHS_FOUND * fixed.length,
  };
  for (const [title, image] of Object.entries({ "80 MB pack": fullPack(), "200 MB tape": tape(200) })) {
    const { seconds, megabytes } = measureCommand(platter("layout", image, "--file", "ACCOUNTS"));
    yield {
      cells: [`\`layout\`, ${title}`, `${milliseconds(seconds)}, ${memory(megabytes)}`],
      isReached: seconds <= MOST_SECONDS,
    };
  }
}

export function printInference(): void {
  const files = Array.from({ length: GENERATED_FILES }, (_, index) => businessFile(SEEDS.heldOut + index));
  printTable(["Files", "Count", "Precision", "Recall"], boundaries(files));
  printTable(["Work", "Result"], plainFiles(files));
}
