// A user's program: install.sh compiles it against the installed package, with no types but the package's own.
import { extract, openVolumes, structureNamed, validate, type Finding } from "platter";
import { toHex, type Value } from "platter/codecs";
import * as dmf from "platter/dmf";
import * as gcos8 from "platter/gcos8";
import { openImageFile } from "platter/host";
import type { Medium } from "platter/media";
import * as media from "platter/media";
import * as os3 from "platter/os3";
import * as p800 from "platter/p800";
import { surveyFolder } from "platter/survey";
import { volumeLabel } from "platter/toss";
import { reportPage } from "platter/viewer";

const image: Medium = openImageFile("node_modules/platter/samples/bank.img");
const label: Value<typeof volumeLabel> = volumeLabel.decode(image.payload.read(0, 256));
const findings: Finding[] = validate(image);
// @ts-expect-error -- a decoded field has its own type, and is not `any`
const misread: number = label.name;

const checks: boolean[] = [
  String(misread) === "BANK83",
  findings.length === 0,
  openVolumes(image).system === "toss",
  toHex(structureNamed("toss.fsat-entry").encode({ length: 3, base: 6 })) === "0000000300000006",
  extract(image, { file: "ACCOUNTS", format: "csv" }).files[0].bytes().length > 0,
  reportPage(image).text().startsWith("<!doctype html>"),
  (await surveyFolder("node_modules/platter/samples/structures", { output: "overview" })).survey.images.length > 0,
  [media, os3, dmf, gcos8, p800].every((subpath) => Object.keys(subpath).length > 0),
];
if (checks.includes(false)) throw new Error(`check ${checks.indexOf(false) + 1} failed`);
