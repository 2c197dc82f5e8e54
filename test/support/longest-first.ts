import { BaseSequencer, type TestSpecification } from "vitest/node";

/** With no earlier run to go by, Vitest takes the largest files for the longest. */
const LONG = /fuzz\/slice|(page|leads|crash|bindings\/(c|python))\.test/;

/** Starts the long files of each project first, so that the workers finish together. */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rankOf = ({ project, moduleId }: TestSpecification) =>
      project.config.isolate ? 0 : LONG.test(moduleId) ? 1 : 2;
    return (await super.sort(files)).sort((left, right) => rankOf(left) - rankOf(right));
  }
}
