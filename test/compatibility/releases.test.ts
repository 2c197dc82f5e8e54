// Each folder holds what one release wrote. Its files never change; a failure here means that users' files would not open.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { layoutsFrom, toHex } from "../../codecs/index.ts";
import { encodeImage, openImage, recordLayout } from "../../formats/index.ts";
import { editImageFiles, openImageFile } from "../../formats/media/host/index.ts";
import { platter, platterWith } from "../support/cli.ts";
import { scratch, sha256 } from "../support/files.ts";
import { contentsOf } from "./contents.ts";
import { DOCUMENTS } from "./documents.ts";

describe.each(readdirSync("test/compatibility").filter((name) => /^\d/.test(name)))("what %s wrote", (release) => {
  const folder = `test/compatibility/${release}`;
  const kept = (name: string) => gunzipSync(readFileSync(`${folder}/${name}.gz`));
  const contents = JSON.parse(readFileSync(`${folder}/contents.json`, "utf8"));

  it.each(Object.keys(contents))("%s reads whole, and its dump encodes", (name) => {
    expect(contentsOf(openImage(kept(name)))).toMatchObject(contents[name]);
    expect(sha256(encodeImage(kept(`${name}.json`)))).toBe(sha256(kept(name)));
  });

  it("every structure's JSON encodes to the same bytes", async () => {
    for (const { json, hex } of JSON.parse(kept("structures.json").toString())) {
      const { bytes, stderr } = await platterWith({ input: JSON.stringify(json) }, "encode", "-", "-o", "-");
      expect(toHex(bytes), `${json.$structure} ${stderr}`).toBe(hex);
    }
  });

  it("a record layout still names the fields", async () => {
    const image = scratch()("bank.img");
    writeFileSync(image, kept("bank.img"));
    const { stdout } = await platter(
      "extract",
      image,
      "--file",
      "ACCOUNTS",
      "--format",
      "jsonl",
      "--layout",
      `${folder}/accounts.layout.json`,
    );
    expect(JSON.parse(stdout.split("\n")[0])).toMatchObject({ name: "HARBOUR ROPEWORKS" });
  });

  describe.runIf(existsSync(`${folder}/api.txt.gz`))("its newer formats", () => {
    const json = (name: string) => JSON.parse(kept(name).toString());

    it("a nested record layout still reads a record", () => {
      expect(Object.values(recordLayout(json("nested.layout.json")).decode(Buffer.from("1AB25")))).toEqual([
        1,
        [{ PART: "AB", AMOUNT: "2.5" }],
      ]);
    });

    it("a declaration still loads", () => {
      const [layout] = layoutsFrom(json("declaration.json"));
      expect(layout.decode(kept("bank.img"), 1536)).toMatchObject({ name: "ACCOUNTS", created: "1983-06-15" });
    });

    it("a manifest still says all that it said", () => {
      const { files, format, version } = json("manifest.json");
      expect(DOCUMENTS["manifest.json"]()).toMatchObject({ files, format, version });
    });

    it.each([
      ["api.txt", /^(?:\(as \w+\)|(?:function|class|interface|type) \w+|\w+(?=:))/gm, /^# (?=platter)/m],
      ["commands.txt", /^ +--[\w-]+|^(?:system|structure|rule) .*/gm, /^platter /m],
    ])("every name in %s is still there", (name, names, heading) => {
      const namesIn = (text: string) =>
        text
          .split("# Reachable")[0]
          .split(heading)
          .flatMap((section) =>
            (section.match(names) ?? []).map((found) =>
              /^(system|structure|rule) /.test(found) ? found : `${/^[a-z/\d -]*/.exec(section)![0].trim()}: ${found}`,
            ),
          );
      const [then, now] = [kept(name).toString(), readFileSync(`test/package/snapshots/${name}`, "utf8")].map(namesIn);
      expect(then.length).toBeGreaterThan(300);
      expect(then.filter((one) => !now.includes(one))).toEqual([]);
    });
  });

  it("a journal gives readers the old state, and the next writer restores it", () => {
    const at = scratch();
    for (const name of ["crashed.img", "crashed.img.platter-journal"]) writeFileSync(at(name), kept(name));
    expect(contentsOf(openImage(kept("crashed.img"))).files).not.toHaveProperty("ACCOUNTS");
    const reader = openImageFile(at("crashed.img"));
    expect(contentsOf(reader)).toMatchObject(contents["bank.img"]);
    reader.close();
    editImageFiles([at("crashed.img")]).close();
    expect(readdirSync(at())).toEqual(["crashed.img"]);
    expect(sha256(readFileSync(at("crashed.img")))).toBe(sha256(kept("bank.img")));
  });
});
