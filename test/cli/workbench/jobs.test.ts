// The worker's jobs, without a browser, beside the commands.
import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { unzipSync, zipSync } from "fflate";
import { expect, it } from "vitest";
import type { Subject } from "../../../viewer/workbench/jobs/images.ts";
import { jobs } from "../../../viewer/workbench/jobs/index.ts";
import type { Outcome } from "../../../viewer/workbench/jobs/outcome.ts";
import { zipped } from "../../../viewer/workbench/jobs/zip.ts";
import { serve, type Reply } from "../../../viewer/workbench/protocol.ts";
import { platter } from "../../support/cli.ts";
import { hasProgram, scratch, sha256 } from "../../support/files.ts";
import { sampleImages } from "../../support/samples.ts";
import { changed, expectSame, fileAt, fileOf, withLostRecords, written } from "./support.ts";

const ignore = () => undefined;
const subjectOf = (path: string, reading: Partial<Subject["reading"]> = {}): Subject => ({
  images: [{ file: fileAt(path) }],
  reading: { options: {}, ...reading },
});
const bytesOf = ({ outputs }: Pick<Outcome, "outputs">) => Buffer.concat(outputs[0].pieces);

/** How many lines of errors and warnings the command would print. */
const graveCount = ({ remarks: { errors = [], warnings = [], findings = [] } }: Outcome) =>
  errors.length + warnings.length + findings.filter(({ severity }) => severity !== "note").length;
const graveLines = (stderr: string) => stderr.match(/^(error|warning): /gm)?.length ?? 0;

it.each(sampleImages)("a file of %s, whole or cut, has the command's bytes and warnings", async (name) => {
  for (const share of [1, 0.7]) {
    const path = changed(name, name, (bytes) => bytes.subarray(0, share * bytes.length));
    const subject = subjectOf(path);
    const [file] = (await jobs.open(subject, ignore)).report.files;
    if (share < 1 && file === undefined) continue;
    const { tapeFile } = file;
    const which = tapeFile === undefined ? { file: file.name } : { tapeFile };
    const flags = tapeFile === undefined ? ["--file", file.name] : ["--tape-file", String(tapeFile)];
    const outcome = await jobs.saveFile({ subject, which, format: "jsonl" }, ignore);
    const { stdout, stderr } = await platter("extract", path, ...flags, "--format", "jsonl");
    expect([bytesOf(outcome).toString(), graveCount(outcome)]).toEqual([stdout, graveLines(stderr)]);
  }
});

it("the dump of a damaged image warns as often as the command", async () => {
  const path = changed("bank.imd", "cut.imd", (bytes) => bytes.subarray(0, 9000));
  const [outcome, { bytes, stderr }] = [
    await jobs.saveDump({ subject: subjectOf(path) }, ignore),
    await platter("decode", path),
  ];
  expectSame(bytesOf(outcome), bytes);
  expect(graveCount(outcome)).toBe(graveLines(stderr));
  expect(graveCount(outcome)).toBeGreaterThan(0);
});

it("a bag in a zip lists the hashes of its files, and says what is lost", async () => {
  const worn = withLostRecords();
  const outcome = await jobs.saveAll({ subject: subjectOf(worn), format: "raw", proof: "bag" }, ignore);
  const files = unzipSync(bytesOf(outcome));
  const text = (name: string) => Buffer.from(files[name]).toString();
  expect(text("manifest-sha256.txt")).toContain(`${sha256(files["data/ACCOUNTS.bin"])}  data/ACCOUNTS.bin`);
  expect(text("manifest.json")).toContain(sha256(readFileSync(worn)));
  expect(outcome.remarks.errors).toContainEqual(expect.stringMatching(/^ACCOUNTS gives 35 .* at least 5/));
});

it.skipIf(!hasProgram("unzip"))("a zip keeps a date from before 1980", () => {
  const [modified, out] = [new Date("1976-03-01T12:00:00Z"), scratch()];
  const zip = fileOf(
    "old.zip",
    Buffer.concat([...zipped([{ path: "OLD", modified, chunks: () => [Uint8Array.of(7)] }])]),
  );
  expect(spawnSync("unzip", [zip, "-d", out()]).status).toBe(0);
  expect([statSync(out("OLD")).mtime, [...readFileSync(out("OLD"))]]).toEqual([modified, [7]]);
});

it("salvage reaches the files of a volume whose label is lost", async () => {
  const path = changed("bank.img", "bare.img", (bytes) => bytes.fill(0, 0, 256));
  const subject = subjectOf(path, { salvage: true });
  const [{ name }] = (await jobs.open(subject, ignore)).report.files;
  const outcome = await jobs.saveFile({ subject, which: { file: name }, format: "raw" }, ignore);
  expectSame(bytesOf(outcome), await written("", "extract", path, "--salvage", "--file", name));
});

it("a layout says how a plain file holds its records", async () => {
  const accounts = fileOf("accounts.dat", await written("", "extract", "samples/bank.img", "--file", "ACCOUNTS"));
  const find = (path: string, from?: File) => jobs.findLayout({ subject: subjectOf(path), which: {}, from });
  expect((await find("samples/staff.vb")).format).toEqual({ recordFormat: "VB" });
  expect((await find(accounts, fileAt("samples/accounts.cpy"))).format).toEqual({ recordLength: 48 });
  const counted = new File(["01 R. 05 N PIC 9. 05 L PIC X OCCURS 5 DEPENDING ON N."], "counted.cpy");
  expect(await find(fileOf("counted.dat", "2AB1C3DEF4GHIJ"), counted)).toMatchObject({ isSelfMeasured: true });
  await expect(find(accounts, new File(["{"], "broken.json"))).rejects.toThrow("broken.json");
});

it("an archive within an archive gives paths that open", async () => {
  const image = readFileSync("samples/ibm-labels.aws");
  const file = new File([zipSync({ "inner.zip": zipSync({ "a.aws": image, "b.aws": image }) })], "outer.zip");
  const [members] = await jobs.listMembers([{ file }]);
  expect(members?.map(({ path }) => path)).toEqual(["inner.zip/a.aws", "inner.zip/b.aws"]);
  const { report } = await jobs.open(
    { images: [{ file, member: members![1].path }], reading: { options: {} } },
    ignore,
  );
  expect(report.volumes[0].image).toBe("outer.zip/inner.zip/b.aws");
});

it("two reads with one file name stay apart", async () => {
  const { report } = await jobs.merge({
    reads: [fileAt("samples/bank.img"), fileAt("samples/bank.img")].map((file) => ({ file })),
  });
  expect(new Set(report.reads.map(({ name }) => name)).size).toBe(2);
});

it("the parts of a RIB are its bytes, with indirect values too", async () => {
  const [call, symbols] = ["BASE=(11,MEM),BFSZ=.SIZE,MODE=RAN", ["MEM=0", "SIZE=4"]];
  const { parts } = await jobs.assemble({ call, symbols });
  const { stdout } = await platter("rib", call, "--symbol", symbols.join());
  expect(parts.map(({ code, data }) => code + data).join("")).toBe(stdout.trim());
  expect(parts.map(({ meaning }) => meaning.replace(/=.*/, "")).sort()).toEqual(
    ["The start mark", "BASE", "BFSZ", "MODE", "The end mark"].sort(),
  );
});

it("an order ends in one reply, after rising progress, and a vanished file is no fault of ours", async () => {
  async function repliesTo(request: Subject) {
    const replies: Reply[] = [];
    await serve({ job: "open", request }, (reply) => replies.push(reply));
    return replies;
  }
  const replies = await repliesTo(subjectOf("samples/bank.img"));
  const shares = replies.flatMap((reply) => (reply.kind === "progress" ? reply.share : []));
  expect([shares.length > 1, shares.length, replies.at(-1)?.kind]).toEqual([true, replies.length - 1, "done"]);
  expect(shares).toEqual([...new Set(shares)].sort());
  const file = { name: "gone.img", size: 9, arrayBuffer: () => Promise.reject(new Error("NotFoundError")) };
  expect(await repliesTo({ images: [{ file }], reading: { options: {} } })).toEqual([
    { kind: "failed", isFault: false, message: expect.stringContaining("cannot read gone.img") },
  ]);
});
