import type { CatalogueRow, Survey } from "../../survey/model.ts";
import { countColumn, hashColumn, remark, reportLink, textColumn } from "./columns.ts";
import { listOf, type List } from "./list.ts";

/** Empty files are all alike, and that tells nothing. */
function repeatedHashes(rows: readonly CatalogueRow[]): Set<string | null> {
  const [seen, repeated] = [new Set<string | null>(), new Set<string | null>()];
  for (const { sha256, bytes } of rows)
    if (bytes !== null && bytes > 0) (seen.has(sha256) ? repeated : seen).add(sha256);
  return repeated;
}

/** A row for each file on the images. */
export function catalogueList({ catalogue, images }: Survey): List {
  const byPath = new Map(images.map((image) => [image.path, image]));
  const repeated = repeatedHashes(catalogue);
  return listOf<CatalogueRow>({
    title: "Catalogue",
    rows: catalogue,
    columns: [
      {
        heading: "File",
        key: ({ name }) => name,
        cell: ({ name, partOf, problem }) => [name, remark(partOf && `part of ${partOf}`), remark(problem, "problem")],
      },
      {
        heading: "Image",
        key: ({ image }) => image,
        cell: ({ image, alsoOn }) => [
          reportLink(byPath.get(image)?.report ?? null, image),
          alsoOn.length > 0 && remark(`also on ${alsoOn.join(", ")}`),
        ],
      },
      textColumn("Volume", ({ volume }) => volume),
      textColumn("System", ({ system }) => system),
      textColumn("Organisation", ({ organisation }) => organisation),
      textColumn("Date", ({ date }) => date?.replace("T", " ") ?? null),
      countColumn("Records", ({ records }) => records),
      countColumn("Bytes", ({ bytes }) => bytes),
      countColumn("Lost", ({ lost }) => lost, "error"),
      countColumn("Doubtful", ({ doubtful }) => doubtful, "warning"),
      hashColumn(),
    ],
    views: [
      ["everything", () => true],
      ["what is damaged or doubtful", ({ lost, doubtful, problem }) => lost > 0 || doubtful !== 0 || problem !== null],
      ["all but index files", ({ partOf }) => partOf === null],
      ["files with a copy", ({ sha256 }) => repeated.has(sha256)],
      ["files with no copy", ({ sha256 }) => !repeated.has(sha256)],
    ],
    wordsOf: ({ name, image, alsoOn, volume, system, date }) => [name, image, ...alsoOn, volume, system, date],
    imagesOf: ({ image, alsoOn }) => [image, ...alsoOn].flatMap((path) => byPath.get(path) ?? []),
  });
}
