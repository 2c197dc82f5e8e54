import { readFileSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { InputError, listFiles, openImage, openVolumes, type Volumes } from "../../../formats/index.ts";

const sample = (name: string) => readFileSync(`samples/${name}`);

it("reads the volume that it is given, and looks through the findings no more often for more files", () => {
  const looks = (name: string) => {
    const volumes = openVolumes(openImage(sample(name)));
    const [open, list] = [vi.spyOn(volumes.owner!, "open"), vi.spyOn(volumes.set.findings, "list")];
    const counts = [listFiles(volumes).files.length, open.mock.calls.length, list.mock.calls.length];
    open.mockRestore();
    return counts;
  };
  const [, , few] = looks("toss-logs.img");
  expect(looks("bank.img")).toEqual([9, 0, few]);
});

it("warns of a fault that only counting meets, and does not give it as the directory's", () => {
  const bytes = sample("ibm-labels.aws");
  // The descriptor of the first segment of NOTES, after that of its block of 48 bytes.
  const block = bytes.indexOf(Buffer.from([0, 48, 0, 0, 0, 27]));
  const { warnings, findings } = listFiles(openVolumes(openImage(bytes.fill(0xff, block + 4, block + 6))));
  expect([warnings, findings]).toEqual([[expect.stringContaining("the counts of NOTES may be wrong")], []]);
});

it.each(["bank.img", "dmf.img", "os3-pack.img", "p800-user.tap", "gcos8.tap", "ibm-labels.aws", "ibm-diskette.imd"])(
  "counts no loss twice in a damaged %s",
  (name) => {
    const sound = sample(name);
    const accounts = (volumes: Volumes) =>
      volumes.files.map((file) => volumes.account(file)).map(({ delivered, lost }) => [delivered, lost]);
    const places = [...sound.keys()].filter((at) => sound[at] !== 0 && sound[at] !== sound[at - 1]);
    for (let step = 1; step < 16; step++) {
      const at = places[Math.floor((places.length * step) / 16)];
      const open = () => openVolumes(openImage(Buffer.from(sound).fill(0, at, Math.min(sound.length, at + 40))));
      try {
        const listed = open();
        listFiles(listed);
        expect(accounts(listed)).toEqual(accounts(open()));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  },
);
