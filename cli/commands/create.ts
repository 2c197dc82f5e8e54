import { charsetNamed } from "../../codecs/charsets.ts";
import { UsageError } from "../../codecs/errors.ts";
import { createVolume } from "../../formats/api/changes.ts";
import { openImage } from "../../formats/api/open.ts";
import { openVolumes } from "../../formats/api/volumes.ts";
import { containers } from "../../formats/media/containers/index.ts";
import { defaultContainer, imageBytes, imageChunks } from "../../formats/media/new-image.ts";
import { containerForOutput, containerNamed } from "../../formats/media/open.ts";
import { systemNamed, systems } from "../../formats/registry.ts";
import { command, type ExitCode } from "../command.ts";
import { sayOtherContainer } from "../endings.ts";
import { sayOtherSystemsFlags } from "../idle-flags.ts";
import { asDetected, imageFlags, openMedium, readOptions, settingFlags } from "../images.ts";
import { sayOutcome } from "../messages.ts";
import { containerFlags } from "../output-container.ts";
import { forceFlag, writeBinary } from "../output.ts";
import type { Terminal } from "../terminal.ts";

const makers = systems.filter((system) => system.create !== undefined);
const devices = makers.flatMap(({ name, devices = [] }) =>
  devices.length > 0 ? `${name}: ${devices.join(", ")}` : [],
);
const endings = containers.flatMap((container) => container.endings).join(", ");

const ownFlags = {
  system: { type: "string", required: true, describe: makers.map(({ name }) => name).join(", ") },
  device: { type: "string", describe: devices.join(". ") },
  name: { type: "string", required: true, describe: "The volume's name" },
  output: {
    type: "string",
    alias: "o",
    required: true,
    describe: `The image; its ending picks the container: ${endings}`,
  },
  force: forceFlag,
  to: containerFlags.to,
  container: { type: "string", describe: "The same as --to" },
  charset: imageFlags.charset,
  iplFrom: {
    type: "string",
    describe: "toss: A volume of the same device, whose initial program loader is copied",
    owners: ["toss"],
  },
} as const;

const flags: typeof ownFlags = { ...ownFlags, ...settingFlags("create") };

/** Few labels show a character set, and none a national variant, so later commands will not know it. */
function sayUnrecorded(charset: string, image: Uint8Array, terminal: Terminal): void {
  if (openVolumes(openImage(image)).charsetOf().name === charsetNamed(charset).name) return;
  terminal.say(
    `warning: the volume does not record its character set, so give --charset ${charset} to later commands too`,
  );
}

export default command({
  operands: "",
  flags,
  examples: [
    ["create --system toss --device PTS6791 --name WORK -o new.img", "An empty TOSS diskette"],
    [
      "create --system toss --device PTS6875 --name PACK --sector-size 386 --interlace 3 --bad-sectors 300,610-615 -o pack.img",
      "A pack as its drive has it, with two bad spots",
    ],
  ],
  run(_operands, given, terminal): ExitCode {
    const { system, name, output } = given;
    const [stated, ...others] = new Set([given.to ?? [], given.container ?? []].flat().map(containerNamed));
    if (others.length > 0) throw new UsageError("--to and --container mean the same here; give one");
    const byEnding = containerForOutput(output);
    const isTape = (stated ?? byEnding)?.kind === "tape" && systemNamed(system).devices?.includes("tape") === true;
    const device = given.device ?? (isTape ? "tape" : undefined);
    const options = readOptions(given, terminal, "create");
    // The flags describe the new volume, so none of them applies to the one that has the loader.
    const iplFrom = given.iplFrom === undefined ? undefined : openMedium(given.iplFrom, asDetected({}), terminal);
    const { image, ...outcome } = createVolume({ system, device, name, iplFrom }, options);
    const container = stated ?? byEnding ?? defaultContainer(image);
    writeBinary(imageChunks(image, container), given, terminal);
    sayOtherContainer(output, container, terminal);
    sayOtherSystemsFlags(given, [systemNamed(system).name], terminal, "create");
    if (given.charset !== undefined) sayUnrecorded(given.charset, imageBytes(image, container.name), terminal);
    sayOutcome(outcome, terminal);
    return 0;
  },
});
