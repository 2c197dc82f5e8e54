import type { FileEntry, Settings, VolumeSet } from "../../access/system.ts";
import { byUniqueName } from "../../access/unique-names.ts";
import { Findings } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { report, rules, type Fault } from "../checks/rules.ts";
import { linkedSector, linkFirstSector } from "../layouts/sector.ts";
import { statedChain } from "./chains.ts";
import { hasMark, readFileLabel, readIndexLabel, readPoolLabel, type FileLabel } from "./labels.ts";
import { chainsIn, readingWith, type LinkEnd, type Reading } from "./loose-chains.ts";
import { nameAfterSector } from "./names.ts";
import { Pack } from "./pack.ts";
import { recordAt } from "./records.ts";
import { recordParts } from "./regions.ts";
import { DATA, LONGEST_RECORD, SECTOR, sectorsPerRecord } from "./sectors.ts";
import { describeCodes } from "./volume-set.ts";

interface Salvaged {
  readonly name: string;
  readonly recordSize: number;
  readonly sectors: readonly number[];
}

interface SalvagedPack {
  readonly pack: Pack;
  readonly reading: Reading;
  readonly files: readonly Salvaged[];
}

/** Labels of our own layout that survive. They lend names and record sizes, and never decide what a chain holds. */
function survivingLabels(pack: Pack, sectors: readonly number[]): { files: Map<number, FileLabel>; own: Set<number> } {
  const files = new Map<number, FileLabel>();
  const own = new Set<number>();
  const isChainHead = (sector: number, offset: number): boolean => statedChain(pack, { sector, offset }).sectors >= 0;
  for (const sector of sectors) {
    if (hasMark(pack, sector, "file")) {
      const label = readFileLabel(pack, sector);
      if (label.problem !== undefined) continue;
      files.set(statedChain(pack, label.data).first, label);
      own.add(sector);
    } else if (hasMark(pack, sector, "index")) {
      const label = readIndexLabel(pack, sector, LONGEST_RECORD);
      if (label.problem === undefined) own.add(sector).add(statedChain(pack, label.entries).first);
    } else if (hasMark(pack, sector, "pool")) {
      if (isChainHead(sector, readPoolLabel(pack, sector).free.offset)) own.add(sector);
    } else if (sector === 0 && hasMark(pack, sector, "volume")) own.add(sector);
  }
  return { files, own };
}

function salvagePack(medium: Medium, settings: Settings): SalvagedPack {
  const pack = new Pack(medium, settings);
  const ascii = pack.read(0, pack.count);
  const ends: LinkEnd[] = settings.link === undefined ? ["last", "first"] : [settings.link as LinkEnd];
  const [reading] = ends.map((end) => readingWith(ascii, end)).sort((left, right) => right.score - left.score);
  const chains = chainsIn(ascii, reading);
  const labels = survivingLabels(pack, reading.linkEnd === "last" ? chains.flat() : []);
  const names = new Set<string>();
  const isOurOwn = (chain: readonly number[]): boolean => labels.own.has(chain[0]) && !labels.files.has(chain[0]);
  const files = chains
    .filter((chain) => !isOurOwn(chain))
    .map((sectors) => {
      const label = labels.files.get(sectors[0]);
      const labelled = label && `${label.pool}.${label.name}`;
      const name =
        labelled === undefined || names.has(labelled) ? `CHAIN.${nameAfterSector("S", sectors[0])}` : labelled;
      names.add(name);
      return { name, sectors, recordSize: Number(settings.salvageLength ?? label?.recordSize ?? DATA) };
    });
  return { pack, reading, files };
}

function* faultsOf({ reading: { links }, files }: SalvagedPack): Generator<Fault> {
  const owners = new Map(files.flatMap(({ name, sectors }) => sectors.map((sector) => [sector, name] as const)));
  for (const { name: file, sectors, recordSize } of files) {
    const last = sectors[sectors.length - 1];
    const where = { rule: rules.doubtfulChain, offset: last * SECTOR, file };
    const met = owners.get(links.next[last]);
    if (met !== undefined) {
      const into = met === file ? "back into itself" : `into ${met}`;
      yield { ...where, message: `${file} is cut at sector ${last}, which links ${into}` };
    } else if (sectors.length % sectorsPerRecord(recordSize) !== 0) {
      yield { ...where, message: `${file} ends inside a record of ${recordSize} characters` };
    }
  }
}

/** Finds files from the links alone. Each chain is a file, and unless a length is known each sector is a record. */
export function salvage(media: readonly Medium[], settings: Settings): VolumeSet | undefined {
  if (media.some(({ kind }) => kind !== "disk")) return undefined;
  const packs = media.map((medium) => salvagePack(medium, settings));
  if (packs.every(({ files }) => files.length === 0)) return undefined;
  const findings = new Findings();
  const all = packs.flatMap((found) => found.files.map((file) => ({ ...found, file })));
  const byName = byUniqueName(all, ({ file }) => file.name);
  for (const found of packs) report(findings, found.pack.medium, faultsOf(found));
  const files = [...byName].map(([name, { pack, file }]): FileEntry => ({
    name,
    aliases: [name.slice(name.indexOf(".") + 1)],
    organisation: "LS",
    recordLength: file.recordSize,
    records: Math.ceil(file.sectors.length / sectorsPerRecord(file.recordSize)),
    bytes: file.sectors.length * SECTOR,
    charset: pack.charset,
    details: { firstSector: file.sectors[0] },
  }));
  return {
    volumes: packs.map(({ pack, reading }) => ({
      name: "",
      description: `${pack.count} sectors in ${describeCodes(pack)}, each with its link ${reading.linkEnd}`,
      capacity: pack.count * SECTOR,
    })),
    charset: packs[0].pack.charset,
    files,
    findings,
    provisional: new Set(["a System Ten link read as a drive digit and a five-digit sector number"]),
    *records({ name }, { deleted }) {
      const found = byName.get(name);
      if (found === undefined || deleted === true) return;
      const { sectors, recordSize } = found.file;
      const span = sectorsPerRecord(recordSize);
      for (let at = 0; at < sectors.length; at += span) {
        yield recordAt(
          found.pack.medium,
          at / span + 1,
          sectors.slice(at, at + span),
          recordSize,
          found.reading.dataAt,
        );
      }
    },
    *regions(volume) {
      const { pack, reading, files: own } = packs[volume];
      const layout = reading.linkEnd === "last" ? linkedSector : linkFirstSector;
      const options = { charset: pack.charset.name };
      for (const { name, sectors, recordSize } of own) yield* recordParts(name, sectors, recordSize, layout, options);
    },
    check: () => undefined,
  };
}
