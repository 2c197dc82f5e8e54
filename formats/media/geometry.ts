import { UsageError } from "../../codecs/errors.ts";
import type { Geometry } from "./medium.ts";

/** Reads `77x1x26x128`: cylinders, heads, sectors a track and bytes a sector. */
export function parseGeometry(text: string): Geometry {
  const numbers = text.split(/[x,/:]/i).map(Number);
  if (numbers.length !== 4 || !numbers.every((number) => Number.isInteger(number) && number > 0)) {
    throw new UsageError(`--geometry takes CYLINDERSxHEADSxSECTORSxSIZE, such as 77x1x26x128, not "${text}"`);
  }
  const [cylinders, heads, sectors, sectorSize] = numbers;
  return { cylinders, heads, sectors, sectorSize };
}

export function geometryText({ cylinders, heads, sectors, sectorSize }: Geometry): string {
  return `${cylinders}x${heads}x${sectors}x${sectorSize}`;
}
