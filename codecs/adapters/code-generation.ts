let isAllowed: boolean | undefined;

/** False under a strict Content-Security-Policy, or Node's --disallow-code-generation-from-strings. */
export function canGenerateCode(): boolean {
  try {
    return (isAllowed ??= new Function("return true")() === true);
  } catch {
    return (isAllowed = false);
  }
}
