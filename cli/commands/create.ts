import { createVolume } from "../../formats/api/changes.ts";
import { containers } from "../../formats/media/containers/index.ts";
import { defaultContainer, imageChunks } from "../../formats/media/new-image.ts";
import { containerForOutput, containerNamed } from "../../formats/media/open.ts";
import { systemNamed, systems } from "../../formats/registry.ts";
import { command, type ExitCode } from "../command.ts";
import { sayOtherSystemsFlags } from "../idle-flags.ts";
import { imageFlags, readOptions, settingFlags } from "../images.ts";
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
} as const;

const flags: typeof ownFlags = { ...ownFlags, ...settingFlags("create") };

export default command({
  operands: "",
  flags,
  examples: [["create --system toss --device PTS6791 --name WORK -o new.img", "An empty TOSS diskette"]],
  run(_operands, given, terminal): ExitCode {
    const { system, device, name, container, output } = given;
    const named = container === undefined ? containerForOutput(output) : containerNamed(container);
    const options = readOptions(given, terminal, "create");
    const { image, ...outcome } = createVolume({ system, device, name }, options);
    writeBinary(imageChunks(image, named ?? defaultContainer(image)), given, terminal);
    sayOtherSystemsFlags(given, [systemNamed(system).name], terminal, "create");
    sayOutcome(outcome, terminal);
    return 0;
  },
});
