import { expect, it } from "vitest";
import { ebcdic037, iso646 } from "../../../codecs/index.ts";
import { likelyCharset } from "../../../formats/access/no-system.ts";

it.each([iso646, ebcdic037])("tells $name text on a diskette that is mostly fill", (charset) => {
  const bytes = new Uint8Array(4000).fill(0xe5);
  bytes.set(charset.encode("MAIL FOR OPERATOR @ CONSOLE 1"), 2000);
  expect(likelyCharset(bytes)).toBe(charset);
});
