const NO_PLATTER = /^Cannot find (package|module) 'platter['/]/;

/** Why a plugin's module could not be loaded, in a line. */
export function importFault(error: unknown, hasHooks: boolean): string {
  const { code, message } = Object(error) as { code?: unknown; message?: unknown };
  const cannotFindUs = NO_PLATTER.test(String(message));
  if (code === "ERR_MODULE_NOT_FOUND" && cannotFindUs && !hasHooks)
    return `it cannot find "platter" from its folder; install Platter there, or use Node 20.6 or later`;
  if (code === "MODULE_NOT_FOUND" && cannotFindUs)
    return `its require() cannot find "platter" from its folder; install Platter there, or make it an ES module (.mjs)`;
  const said = `it cannot be loaded: ${String(error).split("\n")[0]}`;
  if (/import statement outside a module|Unexpected token 'export'/.test(said))
    return `${said}; end the name of an ES module with .mjs`;
  // For an ES module, Node's error does not hold the place.
  return error instanceof SyntaxError && !said.includes("requested module")
    ? `${said}; node --check shows where`
    : said;
}
