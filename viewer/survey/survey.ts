import { MOST_MEMBERS } from "../../formats/media/wrappers/layers.ts";
import { shelfCatalogue } from "./catalogue.ts";
import { identicalGroups, numbersByPath, sameContentsGroups, skippedGroups } from "./groups.ts";
import type { Candidate, Found, Workers } from "./jobs.ts";
import { isSkipped, unexamined, type Examination, type Survey, type SurveyRow } from "./model.ts";
import { disjointSets, likelyPartners, type FoundSet, type Volume } from "./sets.ts";

async function findSets(volumes: readonly Volume[], workers: Workers): Promise<FoundSet[]> {
  const searches = volumes
    .filter(({ found }) => found.partial.length > 0)
    .map((seeker) => ({ kind: "match", image: seeker.image, others: likelyPartners(seeker, volumes) }) as const)
    .filter(({ others }) => others.length > 0);
  const claims = await workers.run<"match">("matching volumes", searches);
  const sets = disjointSets(claims.map((done) => ("result" in done ? done.result : []))).map((paths) => ({
    members: volumes.filter(({ image }) => paths.includes(image.path)),
    report: workers.claimReport(paths),
  }));
  const joins = sets.map(
    ({ members, report }) => ({ kind: "join", images: members.map(({ image }) => image), report }) as const,
  );
  const joined = await workers.run<"join">("checking sets", joins);
  return joined.flatMap((done, position) => ("result" in done ? { ...sets[position], ...done.result } : []));
}

function membersOf({ path, stamp, steps = [path] }: Candidate, members: readonly string[]): Candidate[] {
  return members.map((member) => ({ path: `${path}/${member}`, stamp, steps: [...steps, member] }));
}

/** A row for each file in the order of the paths, with an archive's members in its place. */
async function examineAll(
  found: readonly Found[],
  workers: Workers,
): Promise<{ rows: Map<string, Examination>; volumes: Volume[] }> {
  const rows = found.flatMap((item): [string, Examination][] => ("refusal" in item ? [[item.path, item.refusal]] : []));
  const volumes: Volume[] = [];
  const membersMet = new Map<string, number>();
  for (let waiting = found.filter((item) => ("stamp" in item)); waiting.length > 0;) {
    const jobs = waiting.map(
      (image) => ({ kind: "examine", image, report: workers.claimReport([image.path]) }) as const,
    );
    const examined = await workers.run<"examine">("surveying", jobs);
    waiting = examined.flatMap((done, position) => {
      const { image } = jobs[position];
      const members = ("result" in done ? done.result.members : undefined) ?? [];
      const outermost = image.steps?.[0] ?? image.path;
      const met = (membersMet.get(outermost) ?? 0) + members.length;
      if (members.length > 0 && met <= MOST_MEMBERS) {
        membersMet.set(outermost, met);
        return membersOf(image, members);
      }
      const tooMany = unexamined(
        "unreadable",
        `${outermost} has more than the limit of ${MOST_MEMBERS} members in all`,
      );
      rows.push([image.path, members.length > 0 ? tooMany : "result" in done ? done.result : done.failure]);
      if ("result" in done && !isSkipped(done.result)) volumes.push({ image, found: done.result });
      return [];
    });
  }
  rows.sort(([left], [right]) => (left < right ? -1 : 1));
  return { rows: new Map(rows), volumes: volumes.sort((left, right) => (left.image.path < right.image.path ? -1 : 1)) };
}

/** A worker's result has its image's catalogue in it, which the page would otherwise carry twice. */
function withoutCatalogue(row: Examination): Examination {
  const own: Examination & { catalogue?: unknown } = { ...row };
  delete own.catalogue;
  return own;
}

/** Examines all that was found, and relates the images to one another. Also says how many needed no new look. */
export async function surveyOf(
  name: string,
  found: readonly Found[],
  workers: Workers,
): Promise<{ survey: Survey; unchanged: number }> {
  const { rows, volumes } = await examineAll(found, workers);
  const unchanged = workers.reused;

  const foundSets = await findSets(volumes, workers);
  const reportsAlone = new Map<string, string | null>();
  for (const { members, health, report } of foundSets)
    for (const [position, { image, found: alone }] of members.entries()) {
      rows.set(image.path, { ...alone, ...health[position], report });
      reportsAlone.set(image.path, alone.report);
    }
  const sets = foundSets.map(({ members, report }) => ({
    name: members.map(({ image, found: { volume } }) => volume ?? image.path).join(" + "),
    paths: members.map(({ image }) => image.path),
    report,
  }));
  const [identical, sameContents, skipped] = [identicalGroups(rows), sameContentsGroups(rows), skippedGroups(rows)];
  const [groupOf, contentsOf, setOf] = [identical, sameContents, sets].map(numbersByPath);
  const images = [...rows].map(([path, row]): SurveyRow => ({
    path,
    ...withoutCatalogue(row),
    identical: groupOf.get(path) ?? null,
    sameContents: contentsOf.get(path) ?? null,
    set: setOf.get(path) ?? null,
    reportAlone: reportsAlone.get(path) ?? null,
  }));
  const catalogue = shelfCatalogue(volumes, foundSets);
  return { survey: { version: 1, folder: name, images, identical, sets, sameContents, skipped, catalogue }, unchanged };
}
