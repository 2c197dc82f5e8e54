// The screens, by the names that they have in the page's address.
export const IMAGE_ROUTES = {
  explore: "Explore",
  fields: "Fields",
  save: "Save",
  repair: "Repair",
  convert: "Convert",
};
export const TOOL_ROUTES = { merge: "Merge", rib: "RIB", listing: "Hex listing" };

export type ImageRoute = keyof typeof IMAGE_ROUTES;
export type ToolRoute = keyof typeof TOOL_ROUTES;
export type Route = ImageRoute | ToolRoute | "start";

export const isImageRoute = (name: string): name is ImageRoute => Object.hasOwn(IMAGE_ROUTES, name);
export const isToolRoute = (name: string): name is ToolRoute => Object.hasOwn(TOOL_ROUTES, name);

export function currentRoute(): Route {
  const name = location.hash.slice(1);
  return isImageRoute(name) || isToolRoute(name) ? name : "start";
}
