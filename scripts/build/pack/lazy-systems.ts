// A `System` names all its layouts, checks and changes, so to make one would run all their modules. In the command, each
// of its members is therefore worked out when it is first read.
import ts from "typescript";

/** Whether an expression is declared to be a `System`: by its variable, by `satisfies`, or by the function that returns it. */
function isSystem({ parent }: ts.Node): boolean {
  const owner = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
  return (owner as { type?: ts.TypeNode } | undefined)?.type?.getText() === "System";
}

/** The text of one argument of `__lazyObject`. */
function partOf(member: ts.ObjectLiteralElementLike): string {
  if (ts.isSpreadAssignment(member)) return member.expression.getText();
  const name = member.name.getText();
  if (ts.isAccessor(member) || !ts.isIdentifier(member.name)) return `{ ${member.getText()} }`;
  const isNested =
    name === "settings" && ts.isPropertyAssignment(member) && ts.isObjectLiteralExpression(member.initializer);
  const value = isNested ? lazyObject(member.initializer) : `({ ${member.getText()} }).${name}`;
  return `["${name}", () => ${value}]`;
}

function lazyObject({ properties }: ts.ObjectLiteralExpression): string {
  return `__lazyObject(${properties.map(partOf).join(", ")})`;
}

/** A module's source, with a call of `__lazyObject` in place of each `System` that is written out in it. */
export function withLazySystems(path: string, source: string): string {
  if (!/(: |satisfies )System( = \{| \{|;)/.test(source)) return source;
  const systems: ts.ObjectLiteralExpression[] = [];
  function find(node: ts.Node): void {
    if (ts.isObjectLiteralExpression(node) && isSystem(node)) systems.push(node);
    else ts.forEachChild(node, find);
  }
  find(ts.createSourceFile(path, source, ts.ScriptTarget.Latest, true));
  return systems.reduceRight(
    (text, system) => text.slice(0, system.getStart()) + lazyObject(system) + text.slice(system.end),
    source,
  );
}
