import type { Layout } from "../../../../codecs/layout.ts";
import { firstFlawFrom } from "../../../../formats/media/flaws.ts";
import type { Flaw } from "../../../../formats/media/medium.ts";
import type { Extent } from "../../../../formats/media/source.ts";
import type { PlacedFinding, PlacedInstance, Report, VolumeModel } from "../../../report/model.ts";
import { UnpackedBytes, type Unpack } from "./blobs.ts";
import { Regions } from "./regions.ts";
import { unitsOf, type Units } from "./sectors.ts";
import { Structure } from "./structure.ts";

export type Fault = Pick<PlacedFinding, "place" | "severity" | "message">;

/** One image of the report, unpacked. */
export class UnpackedImage {
  readonly model: VolumeModel;
  readonly payload: UnpackedBytes;
  readonly regions: Regions;
  readonly census: ReturnType<Regions["census"]>;
  readonly units: Units;
  /** Missing and bad data. */
  readonly damage: readonly Flaw[];
  /** Each time that an error or a warning was met. */
  readonly faults: readonly Fault[];
  /** The decoded structures of the system area. */
  readonly directory: readonly number[];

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
    this.faults = report.findings
      .filter((finding) => finding.volume === volume && finding.severity !== "note")
      .flatMap(({ place, severity, message, later }) =>
        [{ place }, ...later].map((time: PlacedInstance) => ({
          place: time.place,
          severity,
          message: time.message ?? message,
        })),
      );
    this.directory = this.regions.where(({ role, layout }) => role === "system" && layout !== undefined);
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

  faultsIn({ offset, length }: Extent): Fault[] {
    return this.faults.filter(({ place }) => place >= offset && place < offset + length);
  }
}
