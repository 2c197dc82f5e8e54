import type { Layout } from "../../../../codecs/layout.ts";
import { firstFlawFrom } from "../../../../formats/media/flaws.ts";
import type { Flaw } from "../../../../formats/media/medium.ts";
import type { Extent } from "../../../../formats/media/source.ts";
import type { PlacedFinding, Report, VolumeModel } from "../../../report/model.ts";
import { UnpackedBytes, type Unpack } from "./blobs.ts";
import { Regions } from "./regions.ts";
import { unitsOf, type Units } from "./sectors.ts";
import { Structure } from "./structure.ts";

/** One image of the report, unpacked. */
export class UnpackedImage {
  readonly model: VolumeModel;
  readonly payload: UnpackedBytes;
  readonly regions: Regions;
  readonly census: ReturnType<Regions["census"]>;
  readonly units: Units;
  /** Missing and bad data. */
  readonly damage: readonly Flaw[];
  /** The errors and warnings. */
  readonly faults: readonly PlacedFinding[];

  constructor(
    report: Report,
    readonly volume: number,
    private readonly layouts: ReadonlyMap<string, Layout>,
    unpack: Unpack,
  ) {
    this.model = report.volumes[volume];
    this.payload = new UnpackedBytes(this.model.payload, unpack);
    this.regions = new Regions(this.model.regions, report.kinds, unpack);
    this.census = this.regions.census();
    this.units = unitsOf(this.model, this.regions, unpack);
    this.damage = this.model.flaws.filter(({ kind }) => kind !== "deleted");
    this.faults = report.findings.filter((finding) => finding.volume === volume && finding.severity !== "note");
  }

  structure(region: number): Structure {
    const { regions, layouts, payload } = this;
    const kind = regions.kindOf(region);
    return new Structure(
      regions.nameOf(region),
      kind,
      regions.extentsOf(region),
      layouts.get(kind.layout ?? ""),
      payload,
    );
  }

  damageIn({ offset, length }: Extent): Flaw | undefined {
    const flaw = this.damage.at(firstFlawFrom(this.damage, offset));
    return flaw !== undefined && length > 0 && flaw.offset < offset + length ? flaw : undefined;
  }

  faultsIn({ offset, length }: Extent): PlacedFinding[] {
    return this.faults.filter(({ place }) => place >= offset && place < offset + length);
  }
}
