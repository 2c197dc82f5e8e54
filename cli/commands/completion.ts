import { findByName } from "../../codecs/nearest.ts";
import { optionFlag } from "../../codecs/options.ts";
import { catalogue, systems } from "../../formats/registry.ts";
import { command, type Command, type CommandEntry, type ExitCode, type Flags } from "../command.ts";

const SHELLS = ["bash", "zsh"] as const;
const NAMES: Readonly<Record<string, readonly { readonly name: string }[] | undefined>> = {
  as: catalogue,
  system: systems,
};

function valueCases(name: string, flags: Flags): string[] {
  return Object.entries(flags).flatMap(([key, { choices = NAMES[key]?.map((item) => item.name) }]) =>
    choices === undefined ? [] : [`    "${name} "*" ${optionFlag(key)} |"*) words="${choices.join(" ")}" ;;`],
  );
}

/** Every word is in the script, so that completing does not start Node. Anything else completes as a file name. */
async function bashScript(commands: readonly CommandEntry[]): Promise<string> {
  const loaded = await Promise.all(
    commands.map(async ({ name, load }) => ({ name, flags: (await load()).default.flags })),
  );
  const words = commands.map(({ name }) => name.split(" "));
  const groups = new Set(words.flatMap(([first, second]) => (second === undefined ? [] : [first])));
  const within = (group: string): string =>
    words.flatMap(([first, second]) => (first === group ? [second] : [])).join(" ");
  return [
    "_platter() {",
    '  local typed="${COMP_WORDS[COMP_CWORD]}" before="" words="" at',
    '  for ((at = 1; at < COMP_CWORD; at++)); do before+="${COMP_WORDS[at]}  "; done',
    '  case "${before% }|$typed" in',
    `    "|"*) words="${[...new Set(words.map(([first]) => first))].join(" ")} --help --version" ;;`,
    ...[...groups].map((group) => `    "${group} |"*) words="${within(group)}" ;;`),
    ...loaded.flatMap(({ name, flags }) => valueCases(name.replace(" ", "  "), flags)),
    ...loaded.map(
      ({ name, flags }) =>
        `    "${name.replace(" ", "  ")} "*"|-"*) words="${[...Object.keys(flags), "help"].map(optionFlag).join(" ")}" ;;`,
    ),
    "  esac",
    '  COMPREPLY=($(compgen -W "$words" -- "$typed"))',
    "}",
    "complete -o default -F _platter platter\n",
  ].join("\n");
}

export const completionOf = (commands: readonly CommandEntry[]): Command =>
  command({
    operands: "[SHELL]",
    flags: {},
    examples: [["completion bash > platter.bash", "A script to source from ~/.bashrc; zsh is the other shell"]],
    async run([shell = "bash"], _flags, terminal): Promise<ExitCode> {
      const isZsh = findByName("shell", shell, SHELLS, String) === "zsh";
      terminal.write((isZsh ? "autoload -U +X bashcompinit && bashcompinit\n" : "") + (await bashScript(commands)));
      return 0;
    },
  });
