// How `image` and `merge` are told which container to write.
import { UsageError } from "../codecs/errors.ts";
import { containers } from "../formats/media/containers/index.ts";
import type { Container, Medium } from "../formats/media/medium.ts";
import { containerForOutput, containerNamed } from "../formats/media/open.ts";
import { imageFlags } from "./images.ts";
import { forceFlag } from "./output.ts";

const ENDINGS = containers.flatMap(({ endings }) => endings).join(", ");
const NAMES = containers.map(({ name }) => name).join(", ");

export const containerFlags = {
  output: { type: "string", alias: "o", describe: `Its ending chooses the container: ${ENDINGS}` },
  to: { type: "string", describe: `The output's container, whatever its ending: ${NAMES}` },
  force: forceFlag,
  ...imageFlags,
  container: {
    type: "string",
    describe: "The input's container, where detection is wrong. For the output's, give --to",
  },
} as const;

interface Given {
  readonly output: string;
  readonly to: string | undefined;
  readonly container: string | undefined;
}

/**
 * The container to write, and the one to read if the user says. `--container` is the input's. Where nothing else names
 * the output's, it can only mean that, as it does in `create`.
 */
export function containersGiven({ output, to, container }: Given): {
  target: Container;
  container: string | undefined;
} {
  const target = to === undefined ? containerForOutput(output) : containerNamed(to);
  if (target !== undefined) return { target, container };
  if (container !== undefined) return { target: containerNamed(container), container: undefined };
  throw new UsageError(`${output} does not say which container to write; end it with one of ${ENDINGS}, or give --to`);
}

/** With `--container imd -o new.imd`, a flat image would be read as a wrecked ImageDisk file, and nothing would come out. */
export function refuseMistakenContainer(medium: Medium, { container }: Pick<Given, "container">): void {
  const objection = container === undefined ? undefined : medium.container.objection(medium.file);
  if (objection === undefined || medium.payload.size > 0) return;
  throw new UsageError(
    `--container names the input's container, and ${medium.name} is no ${medium.container.title}: ${objection}; ` +
      `for the output's, give --to ${container}`,
  );
}
