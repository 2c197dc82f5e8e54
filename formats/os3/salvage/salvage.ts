// Finds a pack's files by whatever is left: the VTOC, then single labels, then the shape of the tracks that remain.
import { ebcdic037 } from "../../../codecs/charsets.ts";
import type { Settings, VolumeSet } from "../../access/system.ts";
import type { Findings } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { GLANCE } from "../../records/inference/record-length.ts";
import { format2 } from "../layouts/file-labels.ts";
import { isLibrary, LIBRARY_PARTITIONS } from "../library/library.ts";
import { DATA_PARTITION, INDEX_PARTITION } from "../miram/format.ts";
import { impliedLabel } from "../miram/implied-label.ts";
import { rules } from "../rules.ts";
import { Os3VolumeSet } from "../volume-set.ts";
import { SECTOR, TRACK, tracksOf, uncovered } from "../volume/geometry.ts";
import { strayLabels, strayPartitionLabel } from "../volume/lost-labels.ts";
import { Pack } from "../volume/pack.ts";
import { spansOf } from "../volume/partition.ts";
import { probe } from "../volume/probe.ts";
import { isOwn, runsOf, tableOf, type Section } from "../volume/section.ts";
import { hasVol1 } from "../volume/vtoc.ts";
import { IndexShapes } from "./index-shape.ts";
import { partitionOf, standIn, vtocByShape, type GuessedFile } from "./labels.ts";
import { librariesIn, libraryTrack, type LibraryTrack } from "./library-shape.ts";
import { dataFilesIn, describedAs, formatByShape } from "./slot-shape.ts";

function libraryTracksIn({ surface }: Pack, tracks: readonly number[]): LibraryTrack[] {
  return tracks.flatMap((track) => libraryTrack(surface, track) ?? []);
}

/** A file whose format 1 label leads to no format 2 label. */
function withPartitions(pack: Pack, section: Section): Section {
  const { label, labels, extents } = section;
  const stray = strayPartitionLabel(pack, section);
  if (stray !== undefined) {
    const partitionLabel = format2.decode(pack.surface.read(stray, SECTOR));
    const guess = { text: "it is read by the one stray format 2 label that fits its extents" };
    return {
      ...section,
      partitionLabel,
      labels: [labels[0], stray],
      table: tableOf(partitionLabel),
      faults: [],
      guess,
    };
  }
  const tracks = tracksOf(extents);
  const [library] = label.type.name === "SAT" ? librariesIn(libraryTracksIn(pack, tracks)) : [];
  if (library !== undefined) return { ...standIn({ ...library, label }, labels), extents };
  if (label.type.name !== "MIRAM" || tracks.length === 0) return section;
  const indexed = new IndexShapes(pack.surface, tracks).tracks;
  const table = [
    ...partitionOf(
      DATA_PARTITION,
      [...pack.tracksWithData(extents)].filter((track) => !indexed.has(track)),
    ),
    ...partitionOf(INDEX_PARTITION, [...indexed]),
  ];
  const guess = {
    text: "its format 2 label is lost, so its records are taken from the tracks that hold no index blocks",
  };
  return table.length === 0 ? section : { ...standIn({ label, table, guess }, labels), extents };
}

/** A file that has only its format 2 label; undefined if its tracks have gone to another. */
function fromPartitionLabel(pack: Pack, offset: number): Section | undefined {
  const partitionLabel = format2.decode(pack.surface.read(offset, SECTOR));
  const table = tableOf(partitionLabel);
  if (table.length === 0 || table.some((run) => uncovered(run, pack.freeRuns).length > 0)) return undefined;
  const implied = impliedLabel(pack, offset);
  const made = ({ label, guess }: Omit<GuessedFile, "table">): Section => ({
    ...standIn({ label: { ...implied, ...label }, table, guess }, [offset]),
    partitionLabel,
  });
  const text = "only its format 2 label is left, so its name is made up";
  const plain = made({ label: {}, guess: { text } });
  if (isOwn(plain)) return plain;
  if (isLibrary({ name: plain.label.name, parts: [{ pack, section: plain }] }))
    return made({ label: { type: "SAT", partitionCount: LIBRARY_PARTITIONS }, guess: { text } });
  const format = formatByShape(pack.surface.readSpans(spansOf(runsOf(plain, DATA_PARTITION), 0, GLANCE)));
  if (format === undefined) return plain;
  const { label, guess } = describedAs(format);
  return made({ label, guess: { ...guess, text: `${text}; ${guess.text}` } });
}

function addSurvivors(pack: Pack): void {
  for (const [at, section] of pack.sections.entries())
    if (section.partitionLabel === undefined) pack.sections[at] = withPartitions(pack, section);
  for (const offset of strayLabels(pack).filter((stray) => pack.kinds.get(stray) === 2)) {
    const section = fromPartitionLabel(pack, offset);
    if (section !== undefined) pack.sections.push(section);
  }
}

/** Whether an image may be a pack though nothing on it is OS/3's alone: whole tracks, and EBCDIC after blank ones. */
function hasPackShape({ surface }: Pack, [first]: readonly number[]): boolean {
  if (surface.size % TRACK !== 0 || !(first > 0)) return false;
  const bytes = surface.read(first * TRACK, TRACK).filter((code) => code !== 0);
  const text = bytes.filter((code) => /[A-Z0-9 ]/.test(ebcdic037.decode([code])));
  return text.length * 2 > bytes.length;
}

/** Makes files of the tracks that hold data and belong to none. */
function addShapes(pack: Pack): void {
  const { surface, sections } = pack;
  const held = sections.flatMap(({ table }) => table);
  const unowned = [...pack.tracksWithData(pack.freeRuns.flatMap((run) => uncovered(run, held)))];
  const libraries = librariesIn(libraryTracksIn(pack, unowned));
  const inLibraries = new Set(libraries.flatMap(({ table }) => tracksOf(table)));
  const others = unowned.filter((track) => !inLibraries.has(track));
  const indexes = new IndexShapes(surface, others);
  const isMarked = pack.hasFormat4 || hasVol1(surface) || sections.length + libraries.length + indexes.tracks.size > 0;
  if (!isMarked && !hasPackShape(pack, others)) return;
  const data = dataFilesIn(
    surface,
    others.filter((track) => !indexes.tracks.has(track)),
    indexes,
  );
  if (!isMarked && data.every(({ guess }) => guess.slots === undefined)) return;
  const found = [...libraries, ...data].sort((left, right) => left.table[0].track - right.table[0].track);
  for (const { guess, ...file } of found)
    sections.push(
      standIn({
        ...file,
        guess: {
          ...guess,
          text: `no label leads to it, so its name is made up, and it may be a deleted file; ${guess.text}`,
        },
      }),
    );
}

function salvagedPack(medium: Medium, findings: Findings): Pack {
  const pack = new Pack(medium, findings, vtocByShape);
  addSurvivors(pack);
  addShapes(pack);
  for (const { label, labels, guess } of pack.sections)
    if (guess !== undefined)
      pack.report(rules.salvaged, labels[0], `${label.name}: ${guess.text}`, { file: label.name });
  return pack;
}

export function salvage(media: readonly Medium[], settings: Settings): VolumeSet | undefined {
  if (media.some((medium) => medium.kind === "tape" && probe(medium).confidence === 0)) return undefined;
  const set = new Os3VolumeSet(media, settings, salvagedPack);
  return set.files.length > 0 || set.packs.some(({ hasFormat4 }) => hasFormat4) ? set : undefined;
}
