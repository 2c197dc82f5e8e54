import { plural } from "../../../codecs/wording.ts";
import type { FileEntry, Settings, VolumeSet } from "../../access/system.ts";
import { byUniqueName } from "../../access/unique-names.ts";
import { Findings } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { linkedSector, linkFirstSector } from "../layouts/sector.ts";
import { rules } from "../rules.ts";
import { statedChain } from "../volume/chains.ts";
import { report, type Fault } from "../volume/faults.ts";
import { hasMark, readFileLabel, readIndexLabel, readPoolLabel, type FileLabel } from "../volume/labels.ts";
import { chainsIn, endMarkTest, isFill, likeliestReading, type LinkEnd, type Reading } from "../volume/loose-chains.ts";
import { nameAfterSector } from "../volume/names.ts";
import { describeCodes, Pack } from "../volume/pack.ts";
import { recordAt, wholeRecords, type PlacedRecord } from "../volume/records.ts";
import { recordParts } from "../volume/regions.ts";
import { DATA, LONGEST_RECORD, MOST_SECTORS, NOT_A_LINK, SECTOR, sectorsPerRecord } from "../volume/sectors.ts";
import { lengthFaults } from "./contents.ts";

interface Salvaged {
  /** Made unique once every pack has been read. */
  name: string;
  readonly recordSize: number;
  /** Whether it has no label, on a pack where others survive. A pack with none may be sound, but of another form. */
  readonly lacksLabel: boolean;
  readonly sectors: readonly number[];
}

interface SalvagedPack {
  readonly pack: Pack;
  readonly reading: Reading;
  readonly files: readonly Salvaged[];
  /** Sectors that hold something, and are in no chain. */
  readonly unchained: readonly number[];
  hasEndMark(sector: number): boolean;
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
      files.set(statedChain(pack, label.data).first % MOST_SECTORS, label);
      own.add(sector);
    } else if (hasMark(pack, sector, "index")) {
      const label = readIndexLabel(pack, sector, LONGEST_RECORD);
      if (label.problem === undefined) own.add(sector).add(statedChain(pack, label.entries).first % MOST_SECTORS);
    } else if (hasMark(pack, sector, "pool")) {
      if (isChainHead(sector, readPoolLabel(pack, sector).free.offset)) own.add(sector);
    } else if (sector === 0 && hasMark(pack, sector, "volume")) own.add(sector);
  }
  return { files, own };
}

function salvagePack(medium: Medium, settings: Settings): SalvagedPack {
  const pack = new Pack(medium, settings);
  const ascii = pack.read(0, pack.count);
  const reading = likeliestReading(ascii, settings.link === undefined ? undefined : [settings.link as LinkEnd]);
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
      const recordSize = Number(settings.salvageLength ?? label?.recordSize ?? DATA);
      return { name, sectors, recordSize, lacksLabel: label === undefined && labels.own.size > 0 };
    });
  const chained = new Set(chains.flat());
  const unchained = [...reading.links.next.keys()].filter(
    (sector) => !chained.has(sector) && !isFill(ascii, sector * SECTOR + reading.dataAt),
  );
  return { pack, reading, files, unchained, hasEndMark: endMarkTest(ascii, reading) };
}

/** The last may lack some of its sectors. */
function recordsIn({ sectors, recordSize }: Salvaged): PlacedRecord[] {
  const span = sectorsPerRecord(recordSize);
  const whole = wholeRecords(sectors, span);
  const rest = sectors.slice(whole.length * span);
  if (rest.length === 0) return whole;
  return [...whole, { number: whole.length + 1, sectors: rest, doubt: "its chain ends inside it" }];
}

function* faultsOf({ pack, reading: { links, dataAt }, files, unchained, hasEndMark }: SalvagedPack): Generator<Fault> {
  if (unchained.length > 0) {
    const message = `sectors that hold data and are in no chain, and so are left out: ${unchained.length}, from sector ${unchained[0]}`;
    yield { rule: rules.doubtfulChain, offset: unchained[0] * SECTOR, message };
  }
  const unlabelled = files.filter(({ lacksLabel }) => lacksLabel);
  if (unlabelled.length > 0) {
    const [{ recordSize, sectors }] = unlabelled;
    const guess = `taken to hold records of ${recordSize} characters; --salvage-length gives another length`;
    const message = `no label is found for ${plural(unlabelled.length, "chain")}, ${guess}. An empty file leaves no chain`;
    yield { rule: rules.unlabelledChain, offset: sectors[0] * SECTOR, message };
  }
  const owners = new Map(files.flatMap(({ name, sectors }) => sectors.map((sector) => [sector, name] as const)));
  for (const found of files) {
    const { name: file, sectors, recordSize } = found;
    yield* lengthFaults(pack, file, recordsIn(found), recordSize, dataAt);
    const last = sectors[sectors.length - 1];
    const where = { rule: rules.doubtfulChain, offset: last * SECTOR, file };
    const met = owners.get(links.next[last]);
    if (met !== undefined) {
      const into = met === file ? "back into itself" : `into ${met}`;
      yield { ...where, message: `${file} is cut at sector ${last}, which links ${into}` };
    } else if (links.next[last] === NOT_A_LINK && !hasEndMark(last)) {
      yield { ...where, message: `${file} breaks off at sector ${last}, which has neither a link nor the end mark` };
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
  for (const [name, { file }] of byName) file.name = name;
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
      const { pack, file, reading } = found;
      for (const record of recordsIn(file)) yield recordAt(pack, record, file.recordSize, reading.dataAt);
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
