import type { Layout } from "../../codecs/layout.ts";
import {
  awsHeader,
  imdTrackHeader,
  simhLength,
  td0Header,
  td0SectorHeader,
  td0TrackHeader,
} from "./containers/layouts.ts";
import { labelLayouts } from "./labels/layouts.ts";

/** The structures of the containers and of standard labels. */
export const mediaLayouts: readonly Layout[] = [
  simhLength,
  awsHeader,
  imdTrackHeader,
  td0Header,
  td0TrackHeader,
  td0SectorHeader,
  ...labelLayouts,
];
