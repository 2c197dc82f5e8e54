import { expect, it } from "vitest";
import { mutantsOf, subjects } from "./campaign.ts";

it.each(subjects)("damage to %s gives a right answer, findings or a refusal", (subject) => {
  const { verdictOn, size } = mutantsOf(subject);
  expect(
    Array.from({ length: size > 1_000_000 ? 15 : 60 }, (_, number) => verdictOn(number).fault).filter(Boolean),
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
