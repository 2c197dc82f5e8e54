import { expect, it } from "vitest";
import { mutantsOf, subjects } from "./campaign.ts";

it.each(subjects)("damage to %s gives a right answer, findings or a refusal", (subject) => {
  const { faultOf } = mutantsOf(subject);
  expect(Array.from({ length: 60 }, (_, number) => faultOf(number)).filter(Boolean)).toEqual([]);
});
