import { expect, it } from "vitest";
import { mutantsOf, subjects } from "./campaign.ts";

it.each(subjects)("damage to %s gives a right answer, findings or a refusal", (subject) => {
  const { verdictOn, size } = mutantsOf(subject);
  expect(
    Array.from({ length: size > 1_000_000 ? 6 : 12 }, (_, number) => verdictOn(number).fault).filter(Boolean),
  ).toEqual([]);
});

it.each([
  ["os3-pack.img", 4991],
  ["toss-logs.img", 2058],
  ["toss-small.img", 2550],
  ["gcos8.tap", 94],
])("no writer hides the file that %s loses in mutant %i", (subject, number) => {
  expect(mutantsOf(subject).verdictOn(number)).toEqual({ isChanged: true });
});

it.each([
  ["a file that is all zeroes", "staff.vb", 224],
  ["a file that is cut where another form of length would end it", "staff.vb", 1111],
  ["an L-file without its organisation", "bank.imd", 4731],
  ["a partition that runs past its extent", "os3-pack.img", 2164],
  ["a partition that runs into the next", "os3-pack.img", 5287],
  ["a file whose extent covers another's", "os3-pack.img", 2770],
  ["a VTOC whose extent covers a file's", "os3-pack.img", 3613],
])("nothing is lost or made up unsaid in %s", (_what, subject, number) => {
  expect(mutantsOf(subject).verdictOn(number).fault).toBeUndefined();
});
