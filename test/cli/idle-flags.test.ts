// A flag or a name that will not do what its user expects gets a warning.
import { describe, expect, it } from "vitest";
import { platter } from "../support/cli.ts";
import { scratch } from "../support/files.ts";

/** The word PACK stands for an empty OS/3 pack, since the sample is full. */
async function run(line: string) {
  const pack = line.includes(" PACK ") ? scratch()("pack.img") : undefined;
  if (pack !== undefined) await platter("create", "--system", "os3", "--device", "8416", "--name", "A", "-o", pack);
  return platter(...line.split(" ").map((word) => (word === "PACK" ? (pack ?? word) : word)));
}

const warningsOf = async (line: string) => {
  const { code, stderr } = await run(line);
  expect(code, stderr).toBe(0);
  return stderr.split("\n").filter((said) => said.startsWith("warning: "));
};

const NOTES = "extract samples/bank.img --file NOTES";
const ACCOUNTS = "extract samples/bank.img --file ACCOUNTS --layout samples/accounts.layout.json";
const FROM = "--from samples/accounts.cpy --format raw --record-length 6 --dry-run";
const IMPORT_TO_PACK = `import PACK --file NEW ${FROM}`;

it.each([
  [`${NOTES} --format text`, "--numbered"],
  [`${NOTES} --format text`, "--decimal comma"],
  [`${ACCOUNTS} --format jsonl`, "--decimal comma"],
  [ACCOUNTS, "--date-order dmy"],
  [NOTES, "--scan"],
  [`${NOTES} --format text`, "--layout samples/accounts.layout.json"],
  [NOTES, "--geometry 10x1x10x128"],
  ["extract samples/staff.vb --record-format VB", "--record-length 10"],
  ["ls samples/bank.img", "--record-length 10"],
  ["ls samples/ibm-labels.aws", "--record-format VB"],
  ["validate samples/os3-pack.img", "--record-length 10"],
  ["diff samples/bank.img samples/bank.imd", "--record-length 10"],
  ["report samples/dmf.img -o -", "--record-length 10"],
  ["create --system os3 --device tape --name A -o -", "--vtoc-tracks 2"],
  ["create --system os3 --device 8416 --name A -o -", "--owner ME"],
  ["create --system toss --device PTS6879 --name A -o -", "--charset iso646-se"],
  ["create --system labelled-tape --name A -o -", "--charset cp278"],
  [IMPORT_TO_PACK, "--record-format VB"],
  [IMPORT_TO_PACK, "--block-size 800"],
  [IMPORT_TO_PACK, "--inds 512"],
  [`import samples/ibm-labels.aws --system os3 --file NEW ${FROM}`, "--rcb YES"],
  [`import samples/bank.img --file NEW ${FROM}`, "--load-factor 50"],
])("%s warns of %s", async (line, flag) => {
  expect(await warningsOf(line)).toEqual([]);
  expect(await warningsOf(`${line} ${flag}`)).toEqual([expect.stringContaining(`${flag.split(" ")[0]} `)]);
});

it.each([
  `${ACCOUNTS} --format text --where opened>=01/02/81 --date-order dmy --scan`,
  `${ACCOUNTS} --format jsonl --where balance>=1,50 --decimal comma --numbered`,
  `${NOTES} --geometry 77x1x26x128`,
  "ls samples/accounts.cpy --record-length 6",
  "create --system dmf --device model42 --sectors 100 --name A --charset sixbit -o -",
  "create --system labelled-tape --name A --charset iso646 -o -",
  `${IMPORT_TO_PACK} --rcfm VAR`,
])("%s has no idle flag", async (line) => {
  expect(await warningsOf(line)).toEqual([]);
});

it("says that a character set leaves raw records as they are", async () => {
  expect((await run(`${NOTES} --charset cp500`)).stderr).toContain("--charset does not translate raw records");
});

it.each([
  ["rm samples/ibm-labels.aws --file NOTES", "copy.td0", "but is an AWS tape; end the name with .aws"],
  ["repair samples/bank.img", "copy.het", "but is a flat image; end the name with .img"],
])("%s warns that -o %s is of the other kind of medium", async (line, name, warning) => {
  expect(await warningsOf(`${line} -o ${scratch()(name)}`)).toEqual([expect.stringContaining(warning)]);
});

describe.each([
  ["labelled-tape", "ibm-labels.aws"],
  ["ibm-diskette", "ibm-diskette.imd"],
])("a %s label", (system, sample) => {
  it.each([
    `create --system ${system} -o - --name`,
    `import samples/${sample} ${FROM} --file`,
    `mv samples/${sample} --dry-run --file STAFF --name`,
  ])("gets small letters only with a warning: %s", async (line) => {
    expect(await warningsOf(`${line} NEW`)).toEqual([]);
    expect(await warningsOf(`${line} new`)).toEqual([expect.stringContaining('"new" in small letters')]);
  });
});

it.each(["labelled-tape", "gcos8"])("does not pass an empty %s tape's labels for its files", async (system) => {
  const at = scratch();
  await run(`create --system ${system} --name A -o ${at("empty.tap")}`);
  expect(await warningsOf(`extract ${at("empty.tap")} --all -o ${at("files")}`)).toEqual([
    expect.stringContaining("no files"),
  ]);
});

it("says why a plain file has no file to copy", async () => {
  const { code, stderr } = await run("cp samples/accounts.cpy --file A --to samples/bank.img --dry-run");
  expect([code, stderr]).toEqual([2, expect.stringContaining("samples/accounts.cpy holds no known system")]);
});
