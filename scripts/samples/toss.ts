import { concatBytes, fromHex } from "../../codecs/index.ts";
import { createVolume, Draft, imageBytes, importFile, openImage } from "../../formats/index.ts";

// Every firm and figure is invented. Three firms have two accounts, so that the index by name has duplicates.
// prettier-ignore
const FIRMS = [
  "HARBOUR ROPEWORKS", "ALDER SAWMILL", "NORTH QUAY FISH", "LINDEN DAIRY", "BEACON PRINTING", "MILLRACE FLOUR",
  "COPPER KETTLE CAFE", "FJORD FERRY LINE", "OAKUM BOATYARD", "JUNIPER NURSERIES", "GRANITE PAVING", "TOWER CLOCK REPAIRS",
  "ELM STREET BAKERY", "SALTMARSH WOOL", "KESTREL AIR FREIGHT", "DUNE GLASSWORKS", "VALLEY SEED STORE", "IRONBRIDGE FOUNDRY",
  "ALDER SAWMILL", "PEBBLE POTTERY", "WINDLASS CRANE HIRE", "RED BARN TRACTORS", "LANTERN BOOKSHOP", "UPLAND PEAT",
  "CANAL COAL DEPOT", "HARBOUR ROPEWORKS", "ZINC ROOFING", "QUARRY LANE GARAGE", "BIRCH FURNITURE", "MEADOW HONEY",
  "STATION HOTEL", "YARROW DYEWORKS", "EIDER BEDDING", "TIDEWAY DREDGING", "LINDEN DAIRY", "ANVIL TOOLS",
  "GULL SAILMAKERS", "ORCHARD CIDER PRESS", "FERN LAUNDRY", "NINE WELLS BREWERY",
];
const BRANCHES = ["DOCK", "EAST", "MAIN", "WEST"];
const POSTING_KINDS = ["CHEQUE", "CASH", "GIRO", "INTEREST", "RENT", "WAGES"];

const NOTES = [
  "THIS VOLUME WAS MADE BY PLATTER. ITS FIRMS AND FIGURES ARE INVENTED.",
  "ACCOUNTS: AN S-FILE, INDEXED BY NUMBER AND BY NAME.",
  "POSTINGS: AN E-FILE, INDEXED BY VOUCHER AND BY ACCOUNT AND DAY.",
  "$BANK:01: AN L FILE THAT HOLDS A COUNTING PATTERN, NOT A PROGRAM.",
];

const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);
const digits = (value: number, length: number): string => String(value).padStart(length, "0");

/** Steps through 0 to `range` - 1 in a scattered order that never repeats within a prime range. */
const scattered = (position: number, range: number): number => ((position + 1) * 104729) % range;

const accountNumber = (position: number): string => digits(100000 + scattered(position, 8999), 6);

function packedDecimal(value: number): string {
  return digits(Math.abs(value), 11) + (value < 0 ? "d" : "c");
}

function account(name: string, position: number): Uint8Array {
  const opened = digits(72 + scattered(position, 11), 2) + digits(1 + (position % 12), 2) + digits(1 + scattered(position, 23), 2);
  const isLoan = position % 7 === 3;
  const balance = scattered(position * position + 17, 9_999_991) * (isLoan ? -1 : 1);
  const kind = isLoan ? "L" : position % 3 === 1 ? "S" : "C";
  return concatBytes([
    ascii(accountNumber(position) + name.padEnd(20) + BRANCHES[scattered(position, 13) % BRANCHES.length] + opened),
    fromHex(packedDecimal(balance)) ?? new Uint8Array(6),
    ascii(kind),
    Uint8Array.of(position % 3, scattered(position, 251)),
    ascii("   "),
  ]);
}

/** Voucher 0/6, account 6/6, day 12/6, amount in hundredths 18/8, kind 26/8. */
function posting(position: number): string {
  const day = `8306${digits(1 + Math.floor(position / 8), 2)}`;
  const amount = digits(scattered(position * 31, 499_979), 8);
  const owner = accountNumber(scattered(position, 97) % FIRMS.length);
  return digits(500001 + position, 6) + owner + day + amount + POSTING_KINDS[scattered(position, 17) % POSTING_KINDS.length];
}

export function samples(): Record<string, Uint8Array | string> {
  const { image } = createVolume({ system: "toss", device: "PTS6879", name: "BANK83" });
  const draft = new Draft(openImage(imageBytes(image)));
  const dated = { created: "830615" };
  importFile(draft, { name: "ACCOUNTS", records: FIRMS.map(account), keys: ["0:6", "6:20,dup"] }, dated);
  importFile(draft, { name: "NOTES", records: NOTES, recordLength: 72 }, dated);
  const postings = Array.from({ length: 96 }, (_, position) => posting(position));
  importFile(draft, { name: "POSTINGS", organisation: "E", records: postings, recordLength: 34, keys: ["0:6", "6:6+12:6,dup"] }, dated);
  const sectors = [0, 1].map((sector) => Uint8Array.from({ length: 256 }, (_, at) => at + sector));
  importFile(draft, { name: "$BANK:01", organisation: "L", records: sectors }, dated);
  const written = { ...image, payload: draft.payload };
  return { "bank.img": imageBytes(written), "bank.imd": imageBytes(written, "imd") };
}
