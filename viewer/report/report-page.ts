import { totalLost } from "../../formats/access/losses.ts";
import { readOptions, type ReadOptions } from "../../formats/api/detect.ts";
import { openToShow } from "../../formats/api/volumes.ts";
import { imageList, mediumArgument } from "../../formats/media/arguments.ts";
import type { Finding } from "../../formats/media/findings.ts";
import type { Medium } from "../../formats/media/medium.ts";
import { aFunction, aString, listOf, objectOf, optionsArgument, type Shape } from "../../formats/media/options.ts";
import { WITH_LAYOUT } from "../../formats/records/layout/template.ts";
import { reportText } from "../html.ts";
import { composeReport, PASSES } from "./compose.ts";
import type { Deflate } from "./packing.ts";
import { layoutsByFile, type FileLayout } from "./record-layouts.ts";

export interface ReportRequest {
  readonly layouts?: readonly FileLayout[];
  /** Told how much of the work is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
  /** A quicker compressor than the portable one, such as Node's `zlib.deflateRawSync`. */
  readonly deflate?: Deflate;
}

const FILE_LAYOUT: Shape<FileLayout> = { ...WITH_LAYOUT, files: listOf(aString) };
const REQUEST: Shape<ReportRequest> = {
  layouts: listOf(objectOf(FILE_LAYOUT)),
  onProgress: aFunction,
  deflate: aFunction,
};

export interface ReportPage {
  readonly title: string;
  readonly system: string | null;
  /** The names of the files that it shows. */
  readonly files: readonly string[];
  /** What `validate` finds, the gravest first. */
  readonly findings: readonly Finding[];
  /** The fewest records that the volume vouches for and cannot give. */
  readonly lost: number;
  readonly provisional: readonly string[];
  /** What the page lacks, a sentence each. */
  readonly warnings: readonly string[];
  /** The HTML, in pieces. */
  chunks(): Iterable<string>;
  text(): string;
}

/** Checks and reads the whole of an image or a volume set, and makes its page. It is `platter report`. */
export function reportPage(
  images: Medium | readonly Medium[],
  request: ReportRequest = {},
  options: ReadOptions = {},
): ReportPage {
  const media = imageList("reportPage", images, mediumArgument);
  const { layouts = [], onProgress, deflate } = optionsArgument("reportPage", request, REQUEST);
  options = readOptions("reportPage", options);
  const volumes = openToShow(media, options);
  const work = PASSES * media.reduce((sum, { payload }) => sum + payload.size, 0);
  const composed = composeReport(volumes, options, {
    layouts: layoutsByFile(layouts, volumes),
    deflate,
    onProgress: (done) => onProgress?.(Math.min(done / work, 1)),
  });
  const { title, files, findings, provisional, leftOut } = composed.report;
  return {
    title,
    system: volumes.system,
    files: files.map(({ name }) => name),
    findings,
    lost: totalLost(findings, files),
    provisional,
    warnings: leftOut,
    chunks: () => reportText(composed, "report"),
    text: () => [...reportText(composed, "report")].join(""),
  };
}
