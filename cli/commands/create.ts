import { createVolume } from "../../formats/api/changes.ts";
import { containers } from "../../formats/media/containers/index.ts";
import { defaultContainer, imageChunks } from "../../formats/media/new-image.ts";
import { containerForOutput, containerNamed } from "../../formats/media/open.ts";
import { systemNamed, systems } from "../../formats/registry.ts";
import { command, type ExitCode } from "../command.ts";
import { sayOtherSystemsFlags } from "../idle-flags.ts";
import { asDetected, imageFlags, openMedium, readOptions, settingFlags } from "../images.ts";
import { sayOutcome } from "../messages.ts";
import { forceFlag, writeBinary } from "../output.ts";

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
  container: { type: "string", describe: "The container, whatever the ending" },
  charset: imageFlags.charset,
  iplFrom: { type: "string", describe: "toss: A volume of the same device, whose initial program loader is copied" },
} as const;

const flags: typeof ownFlags = { ...ownFlags, ...settingFlags("create") };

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
    const { system, device, name, container, output } = given;
    const named = container === undefined ? containerForOutput(output) : containerNamed(container);
    const options = readOptions(given, terminal, "create");
    // The flags describe the new volume, so none of them applies to the one that has the loader.
    const iplFrom = given.iplFrom === undefined ? undefined : openMedium(given.iplFrom, asDetected({}), terminal);
    const { image, ...outcome } = createVolume({ system, device, name, iplFrom }, options);
    writeBinary(imageChunks(image, named ?? defaultContainer(image)), given, terminal);
    sayOtherSystemsFlags(given, [systemNamed(system).name], terminal, "create");
    sayOutcome(outcome, terminal);
    return 0;
  },
});
