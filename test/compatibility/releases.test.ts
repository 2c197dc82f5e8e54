// Each folder holds what one release wrote. Its files never change; a failure here means that users' files would not open.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { toHex } from "../../codecs/index.ts";
import { encodeImage, openImage } from "../../formats/index.ts";
import { editImageFiles, openImageFile } from "../../formats/media/host/index.ts";
import { platter, platterWith } from "../support/cli.ts";
import { scratch, sha256 } from "../support/files.ts";
import { contentsOf } from "./contents.ts";

describe.each(readdirSync("test/compatibility").filter((name) => /^\d/.test(name)))("what %s wrote", (release) => {
  const folder = `test/compatibility/${release}`;
  const kept = (name: string) => gunzipSync(readFileSync(`${folder}/${name}.gz`));
  const contents = JSON.parse(readFileSync(`${folder}/contents.json`, "utf8"));

  it.each(Object.keys(contents))("%s reads whole, and its dump encodes", (name) => {
    // 0.1.0 took a pack without our provisional labels for a damaged one. That is now a warning.
    const errors = name === "dmf-unlabelled.img" ? [] : contents[name].errors;
    expect(contentsOf(openImage(kept(name)))).toMatchObject({ ...contents[name], errors });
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
