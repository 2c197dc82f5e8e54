import { readFileSync, writeFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { assets } from "#page-assets";
import { openImage, openVolumes } from "../../../formats/index.ts";
import { ColumnWriter, readColumns } from "../../../viewer/report/columns.ts";
import { composeReport, type ComposedReport } from "../../../viewer/report/compose.ts";
import { CHUNK, STORED, type PackedBytes, type PackedTable } from "../../../viewer/report/model.ts";
import { LIMITS } from "../../../viewer/report/workspace.ts";
import { platter, platterWith } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { sampleImages } from "../../support/samples.ts";
import { dataIn, hostileTape } from "./support.ts";

const [BANK, LAYOUT] = ["samples/bank.img", "samples/accounts.layout.json"];
const volumesOf = (path: string) => openVolumes(openImage(readFileSync(path), path));

const bytesIn = ({ blobs }: ComposedReport, packed: PackedBytes) =>
  Buffer.concat(packed.blobs.map((blob) => inflateRawSync(blobs[blob])));
const tableIn = <Name extends string>({ blobs }: ComposedReport, { blob, columns, rows }: PackedTable<Name>) =>
  readColumns(inflateRawSync(blobs[blob]), columns, rows);

it("columns give back any 32-bit numbers", () => {
  fc.assert(
    fc.property(fc.array(fc.integer(), { maxLength: 200 }), (numbers) => {
      const writer = new ColumnWriter();
      for (const number of numbers) writer.push(number);
      expect([...readColumns(writer.written(), ["only"], numbers.length).only]).toEqual(numbers);
    }),
  );
});

it.each(sampleImages)("the data of a report on %s has every byte, each named once, and every record", (name) => {
  const volumes = volumesOf(`samples/${name}`);
  const composed = composeReport(volumes, {});
  const [{ payload }, [volume]] = [volumes.media[0], composed.report.volumes];
  const [bytes, heap] = [bytesIn(composed, volume.payload), bytesIn(composed, composed.report.heap)];
  expect(bytes.equals(payload.read(0, payload.size))).toBe(true);

  const regions = tableIn(composed, volume.regions);
  const named = new Uint8Array(payload.size);
  regions.offset.forEach((offset, row) => {
    for (let at = offset; at < offset + regions.length[row]; at++) named[at]++;
  });
  expect(named.every((times) => times === 1)).toBe(true);

  for (const file of composed.report.files.filter(({ isDeleted }) => !isDeleted)) {
    const { number, stored, at, size } = tableIn(composed, file.records);
    const packed = Array.from(number, (own, row) => {
      const content = (stored[row] === STORED.inPayload ? bytes : heap).subarray(at[row], at[row] + size[row]);
      return [own, content.toString(stored[row] === STORED.asText ? "utf8" : "hex")];
    });
    const read = [...volumes.records(file.name)];
    expect(packed).toEqual(
      read.map((record) => [record.number, record.text ?? Buffer.from(record.bytes).toString("hex")]),
    );
  }
});

it("says what it leaves out", () => {
  const limits = { ...LIMITS, payload: 1, regions: 30, records: 10 };
  const composed = composeReport(volumesOf(BANK), {}, { limits });
  const { leftOut, volumes, files } = composed.report;
  expect(leftOut.slice(0, 3)).toEqual([
    `Only the first ${CHUNK} of the 256256 bytes of ${BANK} are in this page.`,
    expect.stringContaining("over 30 structures and records"),
    expect.stringContaining("Only the first 10 records of ACCOUNTS"),
  ]);
  expect(files[0].records.rows).toBe(10);
  expect(tableIn(composed, volumes[0].regions).length.reduce((sum, length) => sum + length)).toBe(256256);
});

describe("platter report", () => {
  it("writes the same small page each time, and replaces one only with --force", async () => {
    const page = scratch()("bank.html");
    expect(await platter("report", BANK, "-o", page)).toMatchObject({ code: 0, stdout: "" });
    expect(await platter("report", BANK, "-o", page)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--force"),
    });
    expect((await platter("report", BANK, "-o", "-")).stdout).toBe(readFileSync(page, "utf8"));
    expect(readFileSync(page).length).toBeLessThan(200_000);
  });

  it("writes the page of a damaged or unknown image too, and exits with 1", async () => {
    const { code, stdout } = await platterWith({ input: "no image at all" }, "report", "-", "-o", "-");
    expect(code).toBe(1);
    expect(stdout).toContain('"rule":"image.unknown"');
  });

  it("allows only its own script and style, and has no other markup from the image", async () => {
    const { stdout } = await platterWith({ input: hostileTape() }, "report", "-", "-o", "-");
    const [script, style] = [assets["report-labelled-tape.js"], assets["report.css"]];
    expect(stdout).toContain(`content="default-src 'none'; script-src '${script.hash}'; style-src '${style.hash}';`);
    const tags = stdout
      .replace(script.text, "")
      .replace(style.text, "")
      .match(/<\/?[\w!-]+/g);
    expect([...new Set(tags)].join(" ")).toBe(
      "<!doctype <html <meta <title </title <style </style <body <p <noscript </noscript </p <script </script",
    );
    expect(script.text).not.toMatch(/innerHTML|new Function|\beval\(|<\/script|<!--/i);
  });

  it("gives a layout to the files that it fits, or to those that --file names", async () => {
    const at = scratch();
    const described = async (...flags: string[]) => {
      expect((await platter("report", BANK, "-o", at("page.html"), "--force", ...flags)).code).toBe(0);
      return dataIn(at("page.html")).files.flatMap(({ name, layout }) =>
        layout ? `${name} ${layout.definition.fields.length}` : [],
      );
    };
    writeFileSync(
      at("short.json"),
      JSON.stringify({ fields: [{ name: "first", offset: 0, length: 40, type: "text" }] }),
    );
    expect(await described("--layout", LAYOUT)).toEqual(["ACCOUNTS 7"]);
    expect(await described("--layout", at("short.json"))).toEqual(["ACCOUNTS 1", "NOTES 1", "$BANK:01 1"]);
    const pairs = ["--layout", at("short.json"), "--file", "notes", "--layout", LAYOUT, "--file", "accounts"];
    expect(await described(...pairs)).toEqual(["ACCOUNTS 7", "NOTES 1"]);
  });

  it.each([
    [[BANK, "--layout", LAYOUT, "--file", "ACOUNTS"], 2, 'did you mean "ACCOUNTS"'],
    [[BANK, "--layout", LAYOUT, "--file", "POSTINGS"], 1, "balance"],
    [[BANK, "--file", "NOTES"], 2, "give one --layout"],
    [[BANK, "samples/dmf.img"], 2, "not one volume set"],
  ])("refuses %j", async (args, code, reason) => {
    const result = await platter("report", ...args, "-o", "-");
    expect(result).toMatchObject({ code, stdout: "", stderr: expect.stringContaining(reason) });
  });
});
