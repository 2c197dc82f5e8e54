import { rule } from "../../checks/rule.ts";

export const rules = {
  notGiven: rule("index-volume-not-given", "warning", "8.3.4", "A file's indexes are on none of the volumes given"),
  fileMissing: rule("index-file-missing", "error", "8.3.4", "Some of a file's index and master files are missing"),
  orphan: rule("index-without-data", "warning", "9.3.2", "An index file serves no file on the volumes given"),
  definition: rule(
    "index-definition",
    "error",
    "8.5.2",
    "An index or master file does not suit its data file, or its own entries",
  ),
  notBuilt: rule("index-not-built", "warning", "8.5.2", "An index file is empty, as it is before BIX and RIX are run"),
  continues: rule("index-leads-elsewhere", "warning", "9.6", "An E-file seems to go on on a volume that was not given"),
  unreadable: rule("index-unreadable", "error", "2.2.1", "Records were asked for by an index that cannot be followed"),
  skipped: rule("index-entries-skipped", "warning", "2.2.1", "An index leads to records that cannot be read"),

  recordUnreadable: rule("indexed-record-lost", "error", "2.2.1", "An index names a record whose sector was not read"),
  wrongEntry: rule("index-entry-wrong", "error", "2.2.1", "An entry does not match the record that it points at"),
  missingEntry: rule("index-entry-missing", "error", "2.2.1", "A used record has no entry in an index"),
  pastLrn: rule("index-misses-direct-write", "warning", "8.4.3", "A used record past the LRN has no index entry"),
  order: rule("index-out-of-order", "error", "8.3.3 and 9.3.2", "An index's keys do not rise"),
  equalOrder: rule("index-equal-keys-order", "warning", "8.5.2", "An S index's equal keys are not in record order"),
  duplicate: rule("duplicate-key", "error", "8.4.1 and 9.4.1", "Two records share a key that must be unique"),
  condition: rule("index-condition", "error", "9.4.4", "A conditional index holds a record that fails the condition"),
  lrnBehind: rule("index-lrn-behind", "warning", "8.8", "An index file has entries past its LRN, as after a crash"),

  masterBroken: rule("master-index-broken", "error", "8.3.4", "A master index is out of order or points nowhere"),
  masterMisleads: rule("master-index-misleads", "warning", "8.7", "A search from a master index would miss entries"),
  masterStale: rule("master-index-stale", "note", "8.7", "A master index is empty, or older than its index"),

  notParsed: rule("i-file-not-parsed", "warning", "9.3.2", "An I-file does not follow Platter's provisional layout"),
  differs: rule(
    "e-file-differs",
    "note",
    "9.3.2",
    "An E-file differs from Platter's choices in a way that it can read",
  ),
  corrupt: rule("i-file-marked-corrupt", "error", "9.3.4", "EDM has marked an I-file as corrupt"),
  block: rule("index-block-broken", "error", "9.3.2", "An index block has a wrong level, status or entry"),
  pointer: rule("index-block-pointer", "error", "9.3.2", "An entry points outside the I-file, or at another's block"),
  separator: rule("index-separator", "error", "9.3.2", "A parent entry does not divide the keys below it"),
  rightmost: rule("index-rightmost-key", "warning", "9.3.2", "The rightmost path does not have the provisional FF key"),
  packing: rule("index-packing", "warning", "9.3.2", "An entry stores bytes that the key before it has too"),
  unreachable: rule("index-block-unreachable", "warning", "9.3.2", "A used index block belongs to no index"),

  chainBroken: rule("free-chain-broken", "error", "9.3.3", "A free chain loops, or leads to a record that is not free"),
  chainUnknown: rule("free-chain-unknown", "warning", "9.3.3", "No links can be found in a file's free records"),
  chainShort: rule("free-chain-incomplete", "warning", "9.3.3", "A free chain misses free records"),
} as const;
